// Tells grammars from the INI files and game settings that share the extension .cfg.
// editors/neovim/lua/cfg-lsp/detect.lua follows the same rules; tests/editors/detection.json tests both, and the server.

export const LINES_READ = 1000;
const CHARACTERS_READ_PER_LINE = 500;

const RULE =
  /^(<[^<>]+>|[^\s"'|<][^\s"|]*?(?:\|<\S*>)?)[\s&]*(::=|:==|-->|->|[−–—]>|[→⟶↦⇒⟹➝➞➔\uF0AE\uF0E0]|\\(?:to|rightarrow|longrightarrow|Rightarrow)\b|=>|:=|=|:|>)(.*)/;
const RULE_WITH_SPACED_NAME = /^([A-Za-z][\w -]*?)\s*(::=|=)(.*)/;
/** Settings files use these too. */
const DOUBTFUL_ARROWS = ["=>", ":=", "=", ":", ">"];
const COMMENT = /^(#|\/\/|--|;|\/\*|\(\*|\*)/;
const HEAD_LINE = /^(?:(?:->|→|=>)\s*)?(<[^<>]+>|[\w'-]+)\s*$/;
const NUMBER = /^[([]?\d+[.):\]]\s*/;
/** A divider, one of a 4-tuple's sets, or LaTeX's `\begin` or `\end`. */
const FRAME = /^([=_~+-]{3,}|\{.*\}|\\(begin|end)\{.*)$/;

interface Rule {
  head: string;
  arrow: string;
  body: string;
}

export function looksLikeGrammar(source: string): boolean {
  const lines = linesOf(source);
  if (hasHeadLines(lines)) return true;
  const { rules, others, verdict } = readLines(lines);
  if (verdict !== undefined) return verdict;
  const sure = rules.filter((rule) => !DOUBTFUL_ARROWS.includes(rule.arrow)).length;
  if (sure > 0 && sure * 4 >= rules.length + others.length) return true;
  if (rules.length > others.length) return headsAreUsed(rules);
  if (rules.length * 4 < others.length && (areRulesWithoutArrows(others) || isExercise(others))) return true;
  // Some courses start each rule with `#`.
  const marked = readLines(lines.map((line) => line.replace(/^#\s*/, "")));
  return (
    rules.length === 0 &&
    marked.rules.length > Math.max(2, marked.others.length) &&
    headsAreUsed(marked.rules)
  );
}

/** Of a grammar: whether it has what only ABNF has, such as `%x20`, `*(a b)` or `=/`. */
export function looksLikeAbnf(source: string): boolean {
  return linesOf(source).some((line) => {
    if (/^\s*[#;]\s*cfg:.*notation=abnf/.test(line)) return true;
    const body = /^\s*[A-Za-z][\w-]*\s*=(.*)/.exec(line.replace(/"[^"]*"/g, '""').replace(/;.*/, ""))?.[1];
    return (
      body !== undefined && !body.includes("|") && /^\/\s|%[xdb][\dA-F]|[\s([]\d*\*\d*[(["A-Za-z]/.test(body)
    );
  });
}

function linesOf(source: string): string[] {
  return source.split(/\r\n?|\n/, LINES_READ).map((line) =>
    line
      .slice(0, CHARACTERS_READ_PER_LINE)
      .replace(/[⟨\u2329\u3008]/g, "<")
      .replace(/[⟩\u232A\u3009]/g, ">"),
  );
}

/** Sorts the lines into rules and others, unless one line gives the verdict. */
function readLines(lines: string[]): { rules: Rule[]; others: string[]; verdict?: boolean } {
  const rules: Rule[] = [];
  const others: string[] = [];
  for (const line of lines) {
    const text = line.trim().replace(NUMBER, "");
    if (/^([#;]\s*cfg:|%\s*start\s)/.test(text)) return { rules, others, verdict: true };
    if (rules.length === 0 && /^\[[^\]]+\]$/.test(text)) return { rules, others, verdict: false };
    if (text === "" || COMMENT.test(text)) continue;

    // The rules of a 4-tuple start after `P = {`.
    const inSet = readRule(text.replace(/^(\w+\s*=\s*)?\{\s*/, ""));
    const rule = inSet && inSet.arrow !== "=" && inSet.arrow !== ":" ? inSet : readRule(text);
    const previous = rules.at(-1);
    if (rule?.arrow === ":" && /\w = /.test(rule.body.replace(/\{.*\}/, "")))
      others.push(text); // `ROM: start = 0, size = 64`
    else if (rule) rules.push(rule);
    else if (previous && /^[\s|]/.test(line)) previous.body += ` ${text}`;
    else if (!FRAME.test(text)) others.push(text);
  }
  return { rules, others };
}

function readRule(text: string): Rule | undefined {
  const [, head, arrow = "", body = ""] = RULE.exec(text) ?? RULE_WITH_SPACED_NAME.exec(text) ?? [];
  return head && !FRAME.test(text.replace(/^\{/, "")) ? { head, arrow, body } : undefined;
}

/** In a grammar, unlike in settings, the names on the left come back on the right. */
function headsAreUsed(rules: Rule[]): boolean {
  const bodies = rules.map((rule) => rule.body.replace(/[$%][{(]?\w+|[\s|,;()[\]{}*+?]/g, " "));
  const words = ` ${bodies.join(" ")} `;
  const used = rules.filter(({ head, body }) =>
    /^([A-Z]$|<)/.test(head)
      ? body.includes("|") || words.includes(head)
      : /["']\s+\|\s/.test(body) || words.includes(` ${head} `),
  );
  return used.length * 2 >= rules.length;
}

/** Each line is a head and its body. Scripts look so too, but their commands are no arguments. */
function areRulesWithoutArrows(lines: string[]): boolean {
  const rules = lines.map((line) => line.split(/\s+/)).filter((words) => words.length > 1);
  const heads = new Set(rules.map(([head]) => head));
  const used = new Set(rules.flatMap(([, ...body]) => body).filter((word) => heads.has(word)));
  const quoted = lines.filter((line) => line.includes('"'));
  return heads.size >= 3 && used.size * 3 >= heads.size * 2 && quoted.length * 4 < rules.length;
}

/** Lines such as `S a S b`, of which one is recursive. */
function isExercise(lines: string[]): boolean {
  return (
    lines.length >= 3 &&
    lines.every((line) => /^[A-Z](\s+(\S|eps|epsilon))*$/.test(line)) &&
    lines.some((line) => line.includes(line.charAt(0), 1))
  );
}

/** Most lines that are not indented are a name, which some indented line uses. */
function hasHeadLines(source: string[]): boolean {
  const lines = source.filter((line) => line.trim() !== "" && !COMMENT.test(line));
  const indented = lines.filter((line) => /^\s/.test(line));
  const words = new Set(indented.flatMap((line) => line.match(/<[^<>]+>|[\w'-]+/g) ?? []));
  const heads = lines.flatMap((line, at) =>
    /^\s/.test(lines[at + 1] ?? "") ? (HEAD_LINE.exec(line)?.[1] ?? []) : [],
  );
  const used = heads.filter((head) => words.has(head)).length;
  return (
    used >= 2 &&
    heads.length * 3 >= (lines.length - indented.length) * 2 &&
    (used + 1) * 5 >= heads.length * 4
  );
}
