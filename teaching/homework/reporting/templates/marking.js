// The marking page. Each keystroke goes to localStorage, under a key of that answer's own,
// so that two tabs cannot undo each other. "Save" writes the file that merging.py reads.
"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const one = (selector, within = document) => within.querySelector(selector);
const about = JSON.parse(one("main").dataset.about);
const choice = one("#choice");

const unstored = new Map(); // what the browser would not keep
function recall(key) {
  try {
    return unstored.get(key) ?? JSON.parse(localStorage.getItem(`${about.release} ${key}`));
  } catch {
    return null;
  }
}
function remember(key, value) {
  try {
    localStorage.setItem(`${about.release} ${key}`, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
  return value;
}
const marker = recall("marker") ?? remember("marker", Math.random().toString(36).slice(2, 10));

const answers = all("article").map((card) => {
  const section = card.closest("section");
  const [mark, comment] = all(".fields input, .fields textarea", card);
  const { student } = card.dataset, { question, kind, most } = section.dataset;
  const warning = one(".warning", card), key = `${student} ${question}`;
  return { card, section, mark, comment, student, question, kind, most, warning, key };
});
const onSheet = (a) => [a.mark.defaultValue, a.comment.defaultValue];
const typed = (a) => [a.mark.value.trim().replace("−", "-"), a.comment.value.trim()];

// What was typed here for an answer, unless marks.csv has taken it since.
function pending(a) {
  const entry = recall(a.key);
  return entry && entry.time > (about.taken[`${marker} ${a.key}`] ?? 0) ? entry : null;
}

function fault(a) {
  const [mark, comment] = typed(a);
  if (!mark) return "";
  if (a.kind !== "adjustment") {
    const fits = /^\d*[.,]?\d+$/.test(mark) && +mark.replace(",", ".") <= +a.most;
    return fits ? "" : `Give a number from 0 to ${a.most}.`;
  }
  if (!/^(excused|0|[-+]\d*[.,]?\d+ ?%?)$/i.test(mark) && mark !== a.mark.defaultValue)
    return "Type -4, +2, -10% or excused.";
  return comment ? "" : "Give a reason.";
}

function isLeft(a) {
  const entry = pending(a);
  const stale = entry ? entry.fingerprint !== a.card.dataset.fingerprint : a.warning;
  const needed = a.kind !== "adjustment" && !a.mark.placeholder;
  return Boolean(fault(a) || stale || (needed && !typed(a)[0]));
}

function record(a) {
  const [mark, comment] = typed(a), old = recall(a.key);
  const seen = [...new Set([...(old?.seen ?? []), onSheet(a)].map((x) => JSON.stringify(x)))];
  remember(a.key, {
    ...{ student: a.student, question: a.question, mark, comment },
    fingerprint: a.card.dataset.fingerprint,
    time: Math.max(Date.now(), (old?.time ?? 0) + 1),
    seen: seen.map((x) => JSON.parse(x)),
  });
  refresh();
}

function refresh() {
  const left = answers.filter((a) => {
    a.mark.setAttribute("aria-invalid", Boolean(fault(a)));
    const entry = pending(a), changed = entry && entry.fingerprint !== a.card.dataset.fingerprint;
    one(".fault", a.card).textContent =
      fault(a) || (changed ? "This answer has changed. Press Enter to confirm its mark." : "");
    if (a.warning) a.warning.hidden = Boolean(entry);
    return a.card.classList.toggle("left", isLeft(a));
  });
  for (const { dataset } of all("section:not([data-kind=adjustment])")) {
    const count = left.filter((a) => a.question === dataset.question).length;
    const option = [...choice.options].find((o) => o.value === dataset.question);
    option.text = `${dataset.question}${dataset.kind === "written" ? "" : " (automatic)"}: ${count} left`;
  }
  const here = left.filter((a) => a.question === choice.value).length;
  one("#left").textContent = choice.value ? `${here} left here, ${left.length} in all` : `${left.length} left`;
  one("#saved").textContent = !unsaved().length
    ? "Nothing new to save."
    : `${unsaved().length} to save.${unstored.size ? " This browser cannot remember them: save often." : ""}`;
}
const unsaved = () => answers.filter((a) => pending(a) && !pending(a).saved);

// Comments keep their numbers, so that /2 always means the same one.
function bank(section) {
  const key = `comments ${section.dataset.question}`;
  const used = answers.filter((a) => a.section === section).map((a) => typed(a)[1]);
  const comments = remember(key, [...new Set([...(recall(key) ?? []), ...used.filter(Boolean)])]);
  one("aside > ol", section).replaceChildren(
    ...comments.flatMap((text, n) => {
      const item = document.createElement("li"), button = document.createElement("button");
      button.textContent = `/${n + 1} ${text}`;
      button.tabIndex = -1;
      button.onclick = () => {
        if (current?.section !== section) return;
        current.comment.value = `${current.comment.value} ${text}`.trim();
        record(current);
        current.comment.focus();
      };
      item.append(button);
      return used.includes(text) ? [item] : [];
    }),
  );
}
function expand(a, pattern) {
  const comments = recall(`comments ${a.question}`) ?? [];
  const text = a.comment.value.replace(pattern, (code, n) => comments[n - 1] ?? code);
  if (text === a.comment.value) return false;
  a.comment.value = text;
  return true;
}

function show() {
  for (const a of answers) {
    const usual = a.kind === "written" || isLeft(a) || (a.kind === "automatic" && !a.mark.placeholder);
    a.card.hidden = choice.value ? a.question !== choice.value : !usual;
  }
  for (const section of all("section")) section.hidden = !one("article:not([hidden])", section);
  refresh();
}

let current;
function visit(a) {
  if (!a) return one("#save").focus();
  a.mark.focus({ preventScroll: true });
  a.mark.select();
  a.card.scrollIntoView();
}
const visible = () => answers.filter((a) => !a.card.hidden);
function next(from) {
  const list = visible(), place = list.indexOf(from) + 1;
  const optional = choice.value && from && from.kind !== "written";
  visit(optional ? list[place] : [...list.slice(place), ...list.slice(0, place)].find(isLeft));
}

function save() {
  const good = answers.filter((a) => pending(a) && !fault(a));
  const marks = good.map((a) => {
    const { saved, ...entry } = pending(a);
    remember(a.key, { ...entry, saved: true, seen: [...entry.seen, [entry.mark, entry.comment]] });
    return entry;
  });
  const content = { format: about.format, release: about.release, marker, marks };
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(content, null, 1)], { type: "application/json" }));
  link.download = `marks-${about.set}-${marker}.json`;
  link.click();
  refresh();
  const bad = answers.filter(fault).length;
  one("#saved").textContent = `Saved ${marks.length} as ${link.download}.${bad ? ` ${bad} in red were left out.` : ""}`;
}

function restore() {
  for (const a of answers) {
    const entry = pending(a), [mark, comment] = entry ? [entry.mark, entry.comment] : onSheet(a);
    [a.mark.value, a.comment.value] = [mark, comment];
  }
}

for (const a of answers) {
  a.card.addEventListener("focusin", () => (current = a));
  a.mark.oninput = () => record(a);
  a.comment.oninput = () => (expand(a, /(?<!\S|\d )\/(\d+)(?=\s$)/g), record(a));
  a.comment.onblur = () => (expand(a, /(?<!\S|\d )\/(\d+)$/g) && record(a), bank(a.section));
  a.mark.onkeydown = a.comment.onkeydown = (event) => {
    const step = event.target === a.mark && { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) visit(visible()[visible().indexOf(a) + step] ?? a);
    else if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    else if (fault(a)) (fault(a) === "Give a reason." ? a.comment : a.mark).focus();
    else {
      if (typed(a)[0] && isLeft(a)) record(a);
      next(a);
    }
    event.preventDefault();
  };
  const whole = () => all("template").find((t) => t.dataset.student === a.student).content;
  for (const details of all(".whole", a.card)) {
    const fill = () => details.open && details.children.length === 1 && details.append(whole().cloneNode(true));
    details.ontoggle = fill;
    fill();
  }
  for (const link of all("[data-file]", a.card))
    link.onclick = (event) => {
      event.preventDefault();
      const file = all("[download]", whole()).find((l) => l.download === link.dataset.file);
      document.importNode(file).click();
    };
}
one("#save").onclick = save;
choice.onchange = () => (remember("choice", choice.value), show());
choice.onkeydown = (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  visit(visible().find(isLeft) ?? visible()[0]);
};
addEventListener("keydown", (event) => {
  if (event.key === "Escape") choice.focus();
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (current && expand(current, /(?<!\S|\d )\/(\d+)$/g)) record(current);
  save();
});
addEventListener("storage", () => (restore(), refresh()));
addEventListener("beforeunload", (event) => unstored.size && unsaved().length && event.preventDefault());
const measure = () => document.body.style.setProperty("--top", `${one("header").offsetHeight}px`);
new ResizeObserver(measure).observe(one("header"));

restore();
all("section").forEach(bank);
choice.value = recall("choice") ?? "";
if (choice.selectedIndex < 0) choice.value = "";
show();
measure();
const first = visible().find(isLeft);
if (answers.some(pending)) visit(first);
else first?.mark.focus({ preventScroll: true });
