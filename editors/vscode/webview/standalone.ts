// A picture as an SVG file, which has neither the page's style sheet nor the editor's theme.
import { svg } from "./dom";
import type { Picture } from "./picture";

const MARGIN = 10;
const COLOURS = ["fill", "stroke"];
const STROKE = ["stroke-width", "stroke-dasharray", "opacity"];
/** By element, what the style sheet says of it besides its colours. */
const STYLED: Partial<Record<string, string[]>> = {
  rect: [...STROKE, "rx"],
  path: STROKE,
  tspan: ["font-style", "font-weight"],
  text: ["font-family", "font-size", "font-style", "font-weight", "text-anchor", "dominant-baseline"],
};

const pixel = document.createElement("canvas").getContext("2d", { willReadFrequently: true });

/** All of the picture, however it is zoomed. `content` holds its parts on the page. */
export function standalone({ bounds, title }: Picture, content: SVGGElement): string {
  const copy = content.cloneNode(true) as SVGGElement;
  copy.removeAttribute("transform");
  const originals = content.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, index) => {
    for (const name of ["class", "role", "tabindex"]) element.removeAttribute(name);
    const [properties, original] = [STYLED[element.localName], originals[index]];
    if (!properties || !original) return;
    const style = getComputedStyle(original);
    for (const name of properties) element.setAttribute(name, style.getPropertyValue(name));
    for (const name of COLOURS) paint(element, name, style.getPropertyValue(name));
  });
  const area = {
    x: bounds.x - MARGIN,
    y: bounds.y - MARGIN,
    width: Math.ceil(bounds.width + 2 * MARGIN),
    height: Math.ceil(bounds.height + 2 * MARGIN),
  };
  const paper = svg("rect", area);
  paint(paper, "fill", getComputedStyle(document.body).getPropertyValue("--paper"));
  const size = { viewBox: Object.values(area).join(" "), width: area.width, height: area.height };
  const file = svg("svg", size, svg("title", {}, title), paper, copy);
  file.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(file)}\n`;
}

/** As `#rrggbb` and an opacity: few programs know the notation that a browser gives a mixed colour in. */
function paint(element: Element, property: string, colour: string): void {
  if (!pixel || colour === "none") {
    element.setAttribute(property, colour);
    return;
  }
  pixel.clearRect(0, 0, 1, 1);
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = pixel.getImageData(0, 0, 1, 1).data;
  const digits = [red, green, blue].map((part) => part.toString(16).padStart(2, "0"));
  element.setAttribute(property, alpha === 0 ? "none" : `#${digits.join("")}`);
  if (alpha > 0 && alpha < 255) element.setAttribute(`${property}-opacity`, (alpha / 255).toFixed(2));
}
