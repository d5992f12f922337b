// Holds all our JavaScript, CSS and HTML to the oldest browsers that we support, by MDN's compatibility data.
// It needs the packages of package.json, so scripts/test runs it beside the linters.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { parse as parseScript } from "acorn";
import * as css from "css-tree";

const data = createRequire(import.meta.url)("@mdn/browser-compat-data");
const PACKAGE = new URL("../../mfl/", import.meta.url);
const OLDEST = { safari: 15.4, safari_ios: 15.4, chrome: 106, firefox: 121 };
// Where these are missing, as a mouse's cursors are on a phone, or a printed page's margins, nothing is lost.
const HARMLESS = ["cursor", "print-color-adjust", "break-before", "break-after", "page"];
// Names of our own that some newer feature has too. A name that is wrongly found belongs here.
const OURS = "address alpha capture chunks connection drop ink region share Viewport".split(" ");

function supported(feature) {
  const since = (version) => Number.parseFloat(String(version).replace("≤", ""));
  return Object.entries(OLDEST).every(([browser, oldest]) =>
    [feature.__compat.support[browser]]
      .flat()
      .some((span) => since(span.version_added) <= oldest && !span.flags && !span.prefix && !span.alternative_name),
  );
}

const tooNew = (feature) => Boolean(feature?.__compat) && !supported(feature);
const members = (feature) => Object.entries(feature).filter(([name]) => name !== "__compat");
const globals = { ...data.javascript.builtins, ...data.api.Window, ...data.api };

// Without types, a member is known by its name alone: it is too new if no old class has one of that name.
const oldClasses = Object.values({ ...data.javascript.builtins, ...data.api }).filter(supported);
const allMembers = oldClasses.flatMap(members).filter(([, feature]) => feature.__compat?.status.standard_track);
const oldMembers = new Set(allMembers.filter(([, feature]) => supported(feature)).map(([name]) => name));
const newMembers = new Set(allMembers.map(([name]) => name).filter((name) => !oldMembers.has(name)));

function* nodes(node) {
  if (node?.type) yield node;
  for (const child of Object.values(node ?? {})) if (typeof child === "object") yield* nodes(child);
}

function* inScript(text, ecmaVersion = 2022) {
  for (const node of nodes(parseScript(text, { ecmaVersion, sourceType: "module" }))) {
    if (node.type === "StaticBlock") yield "static block";
    if (/\(\?<[=!]/.test(node.regex?.pattern ?? node.value?.raw ?? (node.type === "Literal" && node.value)))
      yield "lookbehind";
    const called = node.callee?.name ?? node.object?.name;
    if (called && (/^[A-Z]/.test(called) || called.length > 12) && tooNew(globals[called])) yield called;
    const name = node.computed
      ? undefined
      : [node.property, node.key].find((part) => part?.type === "Identifier")?.name;
    const owner = /^[A-Z]/.test(node.object?.name ?? "") ? globals[node.object.name] : undefined;
    if (newMembers.has(name) || tooNew(owner?.[`${name}_static`] ?? owner?.[name])) yield name;
  }
}

function* named(feature, name) {
  for (const [key, part] of members(feature)) {
    if (key === name) yield part;
    yield* named(part, name);
  }
}

function inStyles(text) {
  const found = [];
  const check = (name, ...features) => features.length && features.every(tooNew) && found.push(name);
  css.walk(css.parse(text, { parseCustomProperty: true }), function ({ type, name, property, unit, children }) {
    if (["Declaration", "Atrule"].includes(type) && HARMLESS.includes(property ?? name)) return css.walk.skip;
    if (type === "Declaration") check(property, data.css.properties[property]);
    if (type === "Identifier" && this.declaration) check(name, data.css.properties[this.declaration.property]?.[name]);
    if (type === "Function") check(name, ...named(data.css.types, name));
    if (type === "Dimension" && /^(cq|r?cap|r?lh|rch|rex|ric)/.test(unit)) found.push(unit);
    if (type === "Atrule") check(name, data.css["at-rules"][name]);
    if (type === "Feature") check(name, data.css["at-rules"].media[name]);
    if (type === "FeatureRange") found.push("range query");
    if (type.startsWith("Pseudo")) check(name, data.css.selectors[name]);
    // The parser leaves a nested rule raw, unless it begins with "&".
    if (type === "NestingSelector" || (type === "Block" && children.some((child) => child.type === "Raw")))
      found.push("nesting");
  });
  return found;
}

function* inPage(text) {
  for (const [, styles] of text.matchAll(/<style>([^$]*?)<\/style>/g)) yield* inStyles(styles);
  for (const [, tag, attributes] of text.matchAll(/<([a-z]+)([^>]*)>/g)) {
    const element = data.html.elements[tag];
    if (tooNew(element)) yield tag;
    for (const [, name, value] of attributes.matchAll(/([a-z-]+)(?:="([^"]*)")?/g)) {
      const attribute = element?.[name] ?? data.html.global_attributes[name];
      if (tooNew(attribute)) yield name;
      else if (name === "type" && tooNew(attribute?.[value])) yield value;
    }
  }
}

const READERS = { js: inScript, css: inStyles, html: inPage };
const faults = (kind, text) => [...new Set(READERS[kind](text))].filter((name) => !OURS.includes(name));
const source = (path) => readFileSync(new URL(path, PACKAGE), "utf8");

test("nothing of ours is too new for the oldest browsers", () => {
  const paths = readdirSync(PACKAGE, { recursive: true }).filter((path) => /\.(js|css|html)$/.test(path));
  assert.ok(paths.length > 40);
  const found = paths.flatMap((path) => faults(path.split(".").at(-1), source(path)).map((name) => `${path}: ${name}`));
  assert.deepEqual(found, []);
});

test("the message for older browsers is in the language of 2015", () => {
  assert.deepEqual([...inScript(source("board/web/old_browser.js"), 2015)], []);
});

test("the check finds each kind of fault", () => {
  for (const [kind, text, fault] of [
    ["js", "Object.groupBy(a, f)", "groupBy"],
    ["js", "Map.groupBy(a, f)", "groupBy"],
    ["js", "this.context.roundRect(0, 0, 1, 1)", "roundRect"],
    ["js", "list.toSorted()", "toSorted"],
    ["js", "Object.assign(element, { inert: true })", "inert"],
    ["js", "opener.popoverTargetElement = list", "popoverTargetElement"],
    ["js", "AbortSignal.any([])", "any"],
    ["js", "new OffscreenCanvas(1, 1)", "OffscreenCanvas"],
    ["js", "requestIdleCallback(f)", "requestIdleCallback"],
    ["js", "/(?<!a)b/", "lookbehind"],
    ["js", "class A { static {} }", "static block"],
    ["css", "a { color: color-mix(in srgb, red, blue) }", "color-mix"],
    ["css", "a { color: light-dark(red, blue) }", "light-dark"],
    ["css", "a { container-type: inherit }", "container-type"],
    ["css", "a { grid-template-rows: subgrid }", "subgrid"],
    ["css", "a { width: 3cqw }", "cqw"],
    ["css", "a:popover-open { top: 0 }", "popover-open"],
    ["css", "@media (width < 9px) { a { top: 0 } }", "range query"],
    ["css", "a { b { top: 0 } }", "nesting"],
    ["css", "a { & b { top: 0 } }", "nesting"],
    ["html", '<script type="importmap"></script>', "importmap"],
    ["html", "<div popover></div>", "popover"],
  ]) {
    assert.deepEqual(faults(kind, text), [fault], text);
  }
});
