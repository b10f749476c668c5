" What holds in every notation. The server's semantic tokens add which symbols are nonterminals.
if exists('b:current_syntax')
  finish
endif

let s:arrow = '\%(::=\|:==\|:=\|-->\|->\|[−–—]>\|=>\|[→⟶↦⇒⟹➝➞➔]\)'

syntax match cfgGrammarOperator /|/
execute 'syntax match cfgGrammarOperator /' . s:arrow . '/'
syntax match cfgGrammarNonterminal /<[[:alpha:]][^<>|]*>/
execute 'syntax match cfgGrammarHead /^\s*\zs\%(<[^<>]\+>\|[^[:space:]|"''#][^[:space:]|"]\{-}\)\ze\s*\%(' . s:arrow . '\|[=:]\)/'
" A quote that touches a name is a prime, as in E'.
syntax match cfgGrammarTerminal /\%(\k\|'\)\@1<!'[^']*'\%('[^']*'\)*\|"[^"]*"\|‘[^’]*’\|“[^”]*”/
syntax match cfgGrammarEpsilon /[εϵλ]\|%empty\>\|<empty>\|<epsilon>/
syntax match cfgGrammarWeight /\[\d*\.\d\+\]/
syntax match cfgGrammarDirective /^\s*%\s*start\>/

" A # that is a whole alternative is a terminal.
syntax match cfgGrammarComment /^\s*#.*\|\s\@1<=#\%(\s*\%(|\|$\)\)\@!.*/ contains=cfgGrammarSetting,@Spell
syntax match cfgGrammarComment +\%(^\|\s\)\@1<=//.*\|^\s*--.*\|^\s*;\s*\S.*+ contains=@Spell
syntax region cfgGrammarComment start=+^\s*/\*+ end=+\*/+ contains=@Spell
syntax region cfgGrammarComment start=/^\s*(\*/ end=/\*)/ contains=@Spell
if luaeval("require('cfg-lsp.detect').is_abnf(0)")
  syntax clear cfgGrammarComment cfgGrammarTerminal
  syntax match cfgGrammarTerminal /\%(%[si]\)\="[^"]*"\|%[xdb]\x[[:xdigit:].-]*/
  syntax match cfgGrammarOperator +/+
  syntax match cfgGrammarComment /;.*/ contains=cfgGrammarSetting,@Spell
endif
syntax match cfgGrammarSetting /\%([#;]\s*\)\@8<=cfg:.*/ contained
syntax sync minlines=100

highlight default link cfgGrammarComment Comment
highlight default link cfgGrammarDirective Keyword
highlight default link cfgGrammarEpsilon Special
highlight default link cfgGrammarHead Function
highlight default link cfgGrammarNonterminal Identifier
highlight default link cfgGrammarOperator Operator
highlight default link cfgGrammarSetting PreProc
highlight default link cfgGrammarTerminal String
highlight default link cfgGrammarWeight Number

let b:current_syntax = 'cfg-grammar'
