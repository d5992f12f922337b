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

/** @type {{field: HTMLInputElement, text: string} | null} what has been typed, since a comma came into it */
let typing = null;

/** @param {InputEvent} event */
function beforeInput(event) {
  const { target: field, data, inputType } = event;
  if (!(field instanceof HTMLInputElement) || field.type !== "number") return;
  const before = typing?.field === field ? typing.text : null;
  const erasing = inputType === "deleteContentBackward";
  typing = null;
  if (!erasing && !data) return;
  if (before === null && !data?.includes(",")) return;
  event.preventDefault();
  const text = before === null ? firstComma(field, data ?? "") : erasing ? before.slice(0, -1) : before + data;
  if (text === null) return;
  field.select();
  type(meant(text));
  if (text.includes(",")) typing = { field, text };
}

/**
 * A number field does not tell where its caret is, so a digit is typed there to see. Gives the text if the caret is
 * at its end. Anywhere else the comma is simply a point, and there is nothing to follow.
 * @param {HTMLInputElement} field
 * @param {string} data
 */
function firstComma(field, data) {
  const [one, other] = ["1", "2"].map((digit) => {
    type(digit);
    const { value } = field;
    document.execCommand("delete");
    return value;
  });
  if (one.at(-1) !== other.at(-1)) return one.slice(0, -1) + data;
  type(meant(data));
  return null;
}

/** Unlike `value`, React hears of this. @param {string} text */
const type = (text) => document.execCommand(text ? "insertText" : "delete", false, text);

/** @param {Event} event */
function caretMoved(event) {
  const { key, ctrlKey, metaKey } = /** @type {Partial<KeyboardEvent>} */ (event);
  if (!key || ctrlKey || metaKey || /^(Arrow|Home|End|Enter|Delete)/.test(key)) typing = null;
}

export default function () {
  if ((0.5).toLocaleString().includes(",")) return;
  document.addEventListener("beforeinput", beforeInput);
  for (const name of ["keydown", "pointerdown", "focusout"]) document.addEventListener(name, caretMoved, true);
}
