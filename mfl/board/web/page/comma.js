// @ts-check
// Where decimals take a point, a number field swallows a comma, and 0,35 becomes 35. So the field is given the number
// that the text so far means: a comma is a decimal mark, unless it stands where only a thousands mark can.

const THOUSANDS = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const UNFINISHED_THOUSANDS = /^-?[1-9]\d{0,2}(,\d{3})+,\d{0,2}$/;
const POINTS_FOR_THOUSANDS = /^-?[1-9]\d{0,2}(\.\d{3})+,\d*$/;

/** @param {string} typed */
export function meant(typed) {
  if (THOUSANDS.test(typed) || UNFINISHED_THOUSANDS.test(typed)) return typed.replaceAll(",", "");
  return (POINTS_FOR_THOUSANDS.test(typed) ? typed.replaceAll(".", "") : typed).replace(",", ".");
}

let typed = ""; // what was typed for the number in the field, if it had a comma

/** @param {InputEvent} event */
function beforeInput(event) {
  const { target: field, data } = event;
  if (!(field instanceof HTMLInputElement) || field.type !== "number") return;
  const earlier = typed;
  typed = "";
  if (!data || !(earlier || data.includes(","))) return;
  event.preventDefault();
  const before = beforeCaret(field);
  if (before === null) return void type(meant(data));
  const text = (earlier && meant(earlier) === before ? earlier : before) + data;
  field.select();
  type(meant(text));
  if (text.includes(",")) typed = text;
}

/**
 * The field's text without what is selected, if the caret is at its end. A number field does not tell where its
 * caret is, so two digits are tried there.
 * @param {HTMLInputElement} field
 */
function beforeCaret(field) {
  const [one, other] = ["1", "2"].map((digit) => {
    type(digit);
    const { value } = field;
    document.execCommand("delete");
    return value;
  });
  return one.at(-1) === other.at(-1) ? null : one.slice(0, -1);
}

/** Unlike `value`, React hears of this. @param {string} text */
const type = (text) => document.execCommand("insertText", false, text);

export default function () {
  if (!(0.5).toLocaleString().includes(",")) document.addEventListener("beforeinput", beforeInput);
}
