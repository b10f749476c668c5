// Builds elements. Strings become text nodes, so no symbol is ever read as markup.
import type { FromPage } from "../src/panel/messages";
import type { Range } from "../src/protocol";

type Attributes = Record<string, string | number>;
/** `false` leaves a part out. */
export type Child = Node | string | false;

const host = acquireVsCodeApi();

export function send(message: FromPage): void {
  host.postMessage(message);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** The names of the flags that are set. */
export function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

export function button(attributes: Attributes, text: string, onClick: () => void): HTMLButtonElement {
  const element = html("button", attributes, text);
  element.onclick = onClick;
  return element;
}

/** Makes a click, or Enter, go to a place in the grammar. */
export function linked<E extends HTMLElement | SVGElement>(element: E, range: Range | null | undefined): E {
  if (!range) return element;
  return pressable(element, "link", () => {
    send({ type: "reveal", range });
  });
}

/** Answers a click, or Enter. */
export function pressable<E extends HTMLElement | SVGElement>(
  element: E,
  role: "link" | "button",
  onPress: (event: MouseEvent | KeyboardEvent) => void,
): E {
  element.onclick = onPress;
  element.onkeydown = (event) => {
    if (event.key === "Enter") onPress(event);
  };
  return fill(element, { role, tabindex: 0 }, []);
}

export function note(...children: Child[]): HTMLElement {
  return html("p", { class: "note" }, ...children);
}

export function verdict(mood: "good" | "doubtful" | "bad", ...children: Child[]): HTMLElement {
  return html("p", { class: `verdict ${mood}`, role: "status" }, ...children);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child !== false) element.append(child);
  return element;
}
