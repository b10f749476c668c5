// Tells grammars from the INI files and game settings that share the extension .cfg.
// editors/neovim/lua/cfg-lsp/detect.lua follows the same rules; tests/editors/detection.json tests both.

export const LINES_READ = 1000;
const CHARACTERS_READ_PER_LINE = 500;

const RULE = /^(<[^<>]+>|[^\s"'|][^\s"|]*?)\s*(::=|:==|-->|->|[−–—]>|[→⟶↦⇒⟹➝➞➔\uF0AE\uF0E0]|=>|:=|=|:)(.*)/;
/** Settings files use these too. */
const DOUBTFUL_ARROWS = ["=>", ":=", "=", ":"];
const COMMENT = /^(#|\/\/|--|;|\/\*|\(\*|\*)/;

interface Rule {
  head: string;
  arrow: string;
  body: string;
}

export function looksLikeGrammar(source: string): boolean {
  const rules: Rule[] = [];
  let others = 0;
  for (const line of source.split(/\r\n?|\n/, LINES_READ)) {
    const text = line.slice(0, CHARACTERS_READ_PER_LINE).trim();
    if (/^(#\s*cfg:|%\s*start\s)/.test(text)) return true;
    if (rules.length === 0 && /^\[[^\]]+\]$/.test(text)) return false;
    if (text === "" || COMMENT.test(text)) continue;

    const [, head, arrow = "", body = ""] = RULE.exec(text) ?? [];
    const previous = rules.at(-1);
    if (arrow === ":" && /\w = /.test(body))
      others++; // `ROM: start = 0, size = 64`
    else if (head) rules.push({ head, arrow, body });
    else if (previous && /^[\s|]/.test(line)) previous.body += ` ${text}`;
    else others++;
  }
  const sure = rules.filter((rule) => !DOUBTFUL_ARROWS.includes(rule.arrow)).length;
  if (sure > 0 && sure * 4 >= rules.length + others) return true;
  return rules.length > others && headsAreUsed(rules);
}

/** In a grammar, unlike in settings, the names on the left come back on the right. */
function headsAreUsed(rules: Rule[]): boolean {
  const bodies = rules.map((rule) => rule.body.replace(/[$%][{(]?\w+|[\s|,;()[\]{}*+?]/g, " "));
  const words = ` ${bodies.join(" ")} `;
  const used = rules.filter(({ head, body }) =>
    /^([A-Z]$|<)/.test(head) ? body.includes("|") || words.includes(head) : words.includes(` ${head} `),
  );
  return used.length * 2 >= rules.length;
}
