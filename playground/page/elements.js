// Makes the page's elements. Nothing is ever parsed as HTML, so text from a script or a link stays text.

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const SVG = /^(svg|circle|rect|line|text)$/;
const MATHML = /^(math|m(i|n|o|row|frac|sqrt|root|sub|sup|subsup|under|over|underover|table|tr|td|text|space|style|padded))$/;
const ATTRIBUTES = new RegExp(
  "^(c?[xy][12]?|r|width|height|opacity|class|viewBox|role|aria-label|text-anchor|" +
    "display|displaystyle|scriptlevel|mathvariant|stretchy|fence|form|linethickness|columnalign|[lr]space|m(in|ax)size)$",
);

// A picture or a formula from [tag, attributes, ...children]. Only shapes and mathematics get through.
export function figure(given) {
  if (typeof given === "string") return given;
  const [tag, attributes, ...children] = given;
  const made = SVG.test(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElementNS("http://www.w3.org/1998/Math/MathML", MATHML.test(tag) ? tag : "mrow");
  for (const [name, value] of Object.entries(attributes)) if (ATTRIBUTES.test(name)) made.setAttribute(name, value);
  for (const child of children) made.append(figure(child));
  return made;
}
