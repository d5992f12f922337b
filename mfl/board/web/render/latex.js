// @ts-check
// A TikZ painter's strokes as a LaTeX file, which compiles alone and can be \input too.

/** @import { TikzPainter } from "./tikz.js" */
/** @typedef {Record<string, string[]>} Palette each role's shades, the one for a light page first */

const ABOUT = String.raw`% Made by mfl. This file compiles alone. To use it in a document, \usepackage{tikz} and \input it.
% pdfLaTeX prints ? for a letter that it lacks. For other scripts, use LuaLaTeX or XeLaTeX with a font that has them.`;

const FONTS = String.raw`  \ifdefined\Umathchar
    \usepackage{fontspec}\IfFontExistsTF{DejaVu Sans}{\setsansfont{DejaVu Sans}[Scale=0.85]}{}
  \else
    \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
  \fi`;

const MACROS = String.raw`\def\TextSymbolUnavailable#1{?}%
\expandafter\def\csname UTFviii@undefined@err\endcsname#1{?}%
\def\mflfit#1#2{\sbox0{#2}\ifdim\wd0>#1\resizebox{#1}{\height}{\usebox0}\else\usebox0\fi}%`;

const LOOK = String.raw`x=1pt, y=-1pt, even odd rule, line join=round,
  every node/.style={inner sep=0pt, outer sep=0pt, font=\normalfont\sffamily\fontsize{10}{12}\selectfont}`;

/**
 * One picture, as wide as the line.
 * @param {TikzPainter} painter
 * @param {Palette} palette
 */
export function figure({ width, height, strokes }, palette) {
  const paper = `papersize={16cm,${((16 * height) / width + 0.05).toFixed(2)}cm}, margin=0pt`;
  const preamble = String.raw`\documentclass{article}\usepackage[${paper}]{geometry}\usepackage{tikz}\pagestyle{empty}`;
  const body = String.raw`\setbox2=\hbox{${picture(width, height, strokes)}}%
\noindent\resizebox{\linewidth}{!}{\usebox2}%`;
  return file(preamble, palette, body);
}

/**
 * A Beamer frame with an overlay for each painter. The picture stands outside it, since TeX's memory would not hold
 * the many copies that Beamer makes of a frame.
 * @param {TikzPainter[]} painters
 * @param {Palette} palette
 */
export function frame(painters, palette) {
  const [width, height] = [painters[0].width, Math.max(...painters.map((painter) => painter.height))];
  const strokes = overlaid(painters.map((painter) => painter.strokes)).map(({ stroke, from, to }) => {
    if (from === 1 && to === painters.length) return stroke;
    return String.raw`\only<${from}${to > from ? `-${to}` : ""}>{${stroke}}`;
  });
  const preamble = String.raw`\documentclass[aspectratio=169]{beamer}\setbeamertemplate{navigation symbols}{}`;
  return file(
    `${preamble}\\usepackage{tikz}`,
    palette,
    String.raw`\def\mflpicture{${picture(width, height, strokes)}}%
\begin{frame}
\centering
\pgfmathsetmacro\mflscale{min(\linewidth/${Math.ceil(width) + 1}, 0.88*\textheight/${Math.ceil(height)})}%
\setbox2=\hbox{\mflpicture}\scalebox{\mflscale}{\usebox2}
\end{frame}`,
  );
}

/**
 * One list in which each overlay's strokes keep their order, and a stroke that stays is written once.
 * @param {string[][]} overlays
 */
export function overlaid(overlays) {
  /** @type {{stroke: string, from: number, to: number}[]} */
  let merged = [];
  for (const [before, strokes] of overlays.entries()) {
    /** @type {Map<string, number[]>} */
    const places = new Map();
    for (const [place, { stroke, to }] of merged.entries()) {
      if (to === before) places.set(stroke, [...(places.get(stroke) ?? []), place]);
    }
    /** @type {typeof merged} */
    const next = [];
    let copied = 0;
    for (const stroke of strokes) {
      const place = places.get(stroke)?.find((each) => each >= copied);
      if (place === undefined) next.push({ stroke, from: before + 1, to: before + 1 });
      else {
        merged[place].to = before + 1;
        while (copied <= place) next.push(merged[copied++]);
      }
    }
    merged = next.concat(merged.slice(copied));
  }
  return merged;
}

/** @type {(width: number, height: number, strokes: string[]) => string} */
const picture = (width, height, strokes) => String.raw`\begin{tikzpicture}[${LOOK}]
\useasboundingbox (0,0) rectangle (${Math.round(width)},${Math.round(height)});
${strokes.join("\n")}
\end{tikzpicture}`;

/** @type {(preamble: string, palette: Palette, body: string) => string} */
function file(preamble, palette, body) {
  const colours = Object.entries(palette).map(
    ([role, [light]]) => String.raw`\definecolor{mfl-${role}}{HTML}{${light.slice(1).toUpperCase()}}%`,
  );
  return String.raw`${ABOUT}
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\mflend{}%
\else
  ${preamble}
${FONTS}
  \def\mflend{\end{document}}
  \begin{document}
\fi
\begingroup
${colours.join("\n")}
${MACROS}
${body}
\endgroup
\mflend
`;
}
