// The views Parse and Ambiguity.
import type { Ambiguity, Parse, Tree } from "../src/protocol";
import { type Child, html, note, verdict } from "./dom";
import { figure, scaleToFit } from "./figure";
import { type Branch, nest, type Parting, parting, shapesIn } from "./parting";
import type { Picture } from "./picture";
import { drawTree } from "./tree";

/** A smaller subtree takes no more room than its triangle would. */
const SMALLEST_FOLDED = 4;
const MOST_ANCESTORS_NAMED = 4;
/** Of a figure's height, what its caption takes. */
const CAPTION_HEIGHT = 28;

let showsWholeTrees = false;

export function parseView(word: string, parse: Parse): Child[] {
  // Where words are text, a space is a character like any other.
  const isEmpty = word === "";
  if (!parse.accepted) {
    if (isEmpty) return [note("Type a word to see its tree. The empty word is not in the language.")];
    return [verdict("bad", "Rejected"), html("pre", { class: "reason" }, parse.failure ?? parse.text)];
  }
  const subject = isEmpty ? "The empty word is accepted" : "Accepted";
  const count = parse.count === "infinite" ? "infinitely many" : parse.count;
  const weight = parse.probabilityText ? `, ${parse.probabilityText}` : "";
  return [
    parse.count === "1"
      ? verdict("good", `${subject}, with one tree${weight}`)
      : verdict("doubtful", `${subject}, but ambiguous: ${count} trees${weight}`),
    ...forest(parse.trees),
    asText(parse.text),
  ];
}

export function ambiguityView({ word, trees, text }: Ambiguity): Child[] {
  if (trees.length === 0) return [html("p", { role: "status" }, text)];
  return [
    verdict("doubtful", "Ambiguous: ", html("code", {}, word || "ε"), " has two trees"),
    ...forest(trees),
    asText(text),
  ];
}

function asText(text: string): HTMLElement {
  return html("details", {}, html("summary", {}, "Derivations, as text"), html("pre", {}, text));
}

/** Two trees are shown from where they part, unless the user asks for all of them. */
function forest(trees: Tree[]): Child[] {
  const roots = nest(trees);
  const [one, other] = roots;
  const isCut = trees.some((tree) => tree.truncated);
  const place = one && other && !isCut ? parting(one, other) : undefined;
  const figures = html("div", { class: "forest" });
  const whole = () => roots.map((root, index) => drawTree(root, { marked: place?.branches[index] }));
  const show = (pictures: Picture[]) => {
    const framed = pictures.map((picture, index) =>
      pictures.length > 1
        ? figure({ ...picture, name: `tree-${index + 1}` }, caption(trees[index], index))
        : figure(picture),
    );
    figures.replaceChildren(...framed);
    arrange(figures, pictures);
  };
  if (!place) {
    show(whole());
    if (isCut) return [note("The word is too long to draw a whole tree."), figures];
    return [
      roots.length > 1 && note("The trees look alike: they differ only in how they match EBNF."),
      figures,
    ];
  }

  const [first, second] = place.branches.map(shapesIn);
  const isFolded = (branch: Branch) =>
    branch.size >= SMALLEST_FOLDED && !!first?.has(branch.shape) && !!second?.has(branch.shape);
  const parts = place.branches.map((branch) => drawTree(branch, { marked: branch, isFolded }));
  const hasFolds = parts.some((picture) => picture.hasFolds);
  const toggle = html("input", { type: "checkbox" });
  toggle.checked = showsWholeTrees;
  const update = () => {
    showsWholeTrees = toggle.checked;
    show(showsWholeTrees ? whole() : parts);
  };
  toggle.onchange = update;
  update();
  return [
    note(
      ...describe(place),
      hasFolds && " A triangle is the same in both.",
      (place.path.length > 0 || hasFolds) && html("label", {}, toggle, "Whole trees"),
    ),
    figures,
  ];
}

function caption(tree: Tree | undefined, index: number): string {
  return `Tree ${index + 1}${tree?.probabilityText ? `, ${tree.probabilityText}` : ""}`;
}

function describe({ path, branches }: Parting): Child[] {
  const above = path.map((branch) => branch.node.label);
  if (above.length > MOST_ANCESTORS_NAMED) above.splice(1, above.length - MOST_ANCESTORS_NAMED + 1, "…");
  const place = ["The trees part at ", html("code", { class: "parting" }, branches[0].node.label)];
  return above.length > 0
    ? [...place, ", below ", html("code", {}, above.join(" › ")), "."]
    : [...place, "."];
}

/** Side by side, unless the trees come out clearly larger one above the other. */
function arrange(figures: HTMLElement, pictures: Picture[]): void {
  const observer = new ResizeObserver(() => {
    const scale = (columns: number, rows: number) => {
      const frame = {
        width: figures.clientWidth / columns,
        height: figures.clientHeight / rows - CAPTION_HEIGHT,
      };
      return Math.min(...pictures.map((picture) => scaleToFit(picture, frame)));
    };
    if (!shown?.isConnected) observer.disconnect();
    else figures.classList.toggle("stacked", scale(1, pictures.length) > 1.1 * scale(pictures.length, 1));
  });
  const shown = figures.firstElementChild;
  observer.observe(figures);
}
