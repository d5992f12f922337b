// A control keeps the focus after a click, and would swallow the page's keys: Space would reopen a list instead of
// playing. So a choice made by pointer lets go of the focus, and so does Escape.
const CHOICES = '[role=option], [role=radiogroup] label, [data-testid^="stNumberInputStep"], [data-testid="stSlider"]';

function letGo() {
  const focused = document.activeElement;
  if (focused.closest(".stSidebar") && focused.ariaExpanded !== "true") focused.blur();
}

const afterChoice = ({ target }) => target.closest?.(CHOICES) && setTimeout(letGo, 60);

function onEscape({ key }) {
  if (key !== "Escape") return;
  letGo();
  // A download button drops the focus while it works, and its dialog would then not hear the key.
  if (document.activeElement === document.body) document.querySelector('[role=dialog] [aria-label="Close"]')?.click();
}

export default function () {
  document.addEventListener("pointerup", afterChoice, true);
  document.addEventListener("keydown", onEscape, true);
}
