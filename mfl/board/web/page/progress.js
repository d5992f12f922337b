// @ts-check
// Keeps each first answer, right or wrong, in this browser, and tells the page of any that it does not know.

const KEY = "mfl-progress";

/** @typedef {Record<string, boolean>} Answers */
/** @param {{data: {answers: Answers, forget: boolean}, setTriggerValue: (name: string, value: Answers) => void}} _ */
export default function ({ data, setTriggerValue }) {
  try {
    const all = { ...data.answers, ...(data.forget ? {} : JSON.parse(localStorage.getItem(KEY) ?? "{}")) };
    localStorage.setItem(KEY, JSON.stringify(all));
    if (Object.keys(all).length > Object.keys(data.answers).length) setTriggerValue("news", all);
  } catch {
    // Where storage is forbidden, the score lasts as long as the tab.
  }
}
