-- :Cfg
local editor = require('editor')
local test, equal = editor.test, editor.equal

local UNITS = 'S -> aSb | A\nA -> c\n'
local SIMPLIFIED = 'S -> aSb | c\n'
local SUMS = 'E -> E + E | id\n'
local TERMS = 'E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n'

---@param line string
---@return string[]
local function completions(line)
  return vim.fn.getcompletion(line, 'cmdline')
end

local function preview_simplify()
  vim.cmd('Cfg preview simplify')
  editor.expect_text(SIMPLIFIED)
  assert(vim.wo.diff)
end

test(':Cfg completes subcommands, forms, options and symbols', function()
  editor.open_grammar(UNITS)
  equal(completions('Cfg re'), { 'restart', 'rewrite' })
  equal(completions('Cfg steps cnf '), { 'textbook' })
  editor.eventually(function()
    equal(completions('Cfg rewrite remove-u'), { 'remove-unreachable', 'remove-units' })
    equal(completions('Cfg explain '), { 'A', 'S' })
  end)
end)

test(':Cfg rewrite applies a form, then has nothing to change', function()
  editor.open_grammar(UNITS)
  vim.cmd('Cfg rewrite simplify')
  editor.expect_text(SIMPLIFIED)
  vim.cmd('Cfg rewrite simplify')
  editor.expect_message('already in that form')
end)

test(':Cfg rewrite offers a menu', function()
  editor.open_grammar(UNITS)
  editor.choose(function()
    vim.cmd('Cfg rewrite')
  end, '^Simplify')
  editor.expect_text(SIMPLIFIED)
end)

test('a refused rewrite says why and changes nothing', function()
  editor.open_grammar('S -> Sa | Sb\n')
  vim.cmd('Cfg rewrite cnf')
  editor.expect_message('empty')
  equal(editor.text(), 'S -> Sa | Sb\n')
end)

test(':Cfg preview discards with q and applies with Enter', function()
  editor.open_grammar(UNITS)
  preview_simplify()
  editor.type('q')
  equal(editor.text(), UNITS)
  preview_simplify()
  editor.type('<CR>')
  equal({ editor.text(), vim.bo.buftype, vim.wo.diff }, { SIMPLIFIED, '', false })
end)

test('a preview is not applied to a newer text', function()
  editor.open_grammar(UNITS)
  local grammar = vim.api.nvim_get_current_buf()
  preview_simplify()
  vim.api.nvim_buf_set_lines(grammar, 0, 0, false, { '# new' })
  editor.type('<CR>')
  editor.expect_message('has changed')
  equal(editor.text(), '# new\n' .. UNITS)
end)

test(':Cfg steps and explain share one window', function()
  editor.open_grammar(UNITS)
  vim.cmd('Cfg steps remove-units')
  equal(vim.bo[editor.expect_window('aSb | c')].filetype, 'markdown')
  vim.cmd('Cfg explain A')
  editor.expect_window('FOLLOW')
  vim.cmd('Cfg')
  editor.expect_window('infinite')
  equal(#vim.api.nvim_list_wins(), 2)
end)

test(':Cfg parse draws a tree, or says where the word fails', function()
  editor.open_grammar(SUMS)
  vim.cmd('Cfg parse id + id')
  editor.expect_window('─', 'id')
  vim.cmd('Cfg parse id id')
  editor.expect_window('ejected')
end)

test(':Cfg parse gives the probability of a word and of its trees', function()
  editor.open_grammar("S -> 'a' [0.2] | A [0.8]\nA -> 'a' [0.5] | 'b' [0.5]\n")
  vim.cmd('Cfg parse a')
  editor.expect_window('2 trees and probability 0.6', 'Tree 1, with probability 0.4')
end)

test(':Cfg table shows every kind in every format, and wraps no line', function()
  editor.open_grammar(TERMS)
  equal(#completions('Cfg table '), 6)
  equal(completions('Cfg table lr1 '), { 'text', 'markdown', 'dot', 'json' })
  for _, kind in ipairs(completions('Cfg table ')) do
    for _, format in ipairs(completions('Cfg table lr1 ')) do
      vim.cmd(('silent only | Cfg table %s %s'):format(kind, format))
      local buffer = editor.expect_window('id')
      equal(vim.bo[buffer].filetype, format == 'text' and '' or format)
      equal(vim.wo[vim.fn.bufwinid(buffer)].wrap, false)
    end
  end
  vim.cmd('Cfg table lr1 json')
  equal(#vim.json.decode(editor.text(editor.expect_window('"states"'))).states, 22)
end)

test(':Cfg table offers a menu', function()
  editor.open_grammar(TERMS)
  editor.choose(function()
    vim.cmd('Cfg table')
  end, '^SLR')
  editor.expect_window('12 states', 'ACTION and GOTO')
  editor.choose(function()
    vim.cmd('Cfg table dot')
  end, '^LR%(0')
  editor.expect_window('digraph')
end)

test(':Cfg trace shows a run, or says why the grammar does not fit', function()
  editor.open_grammar(TERMS)
  equal(completions('Cfg trace l'), { 'll1', 'lr0', 'lalr1', 'lr1' })
  vim.cmd('Cfg trace slr1 id + id')
  editor.expect_window('id + id $', 'reduce', 'accept')
  vim.cmd('Cfg trace ll1 id')
  editor.expect_message('not LL(1)')
end)

test(':Cfg generate and ambiguity find words', function()
  editor.open_grammar(SUMS)
  vim.cmd('Cfg generate 2')
  editor.expect_window('id\nid + id\n\n')
  vim.cmd('Cfg ambiguity')
  editor.expect_window('id + id + id')
end)

test(':Cfg compare reads the saved version, or a file in another encoding', function()
  editor.open_grammar("S -> 'é'\n")
  editor.type("A | 'extra'<Esc>")
  vim.cmd('Cfg compare')
  editor.expect_window('extra', 'the saved version')
  vim.cmd('Cfg compare ' .. editor.file('latin 1.cfg', "S -> '\233' | 'extra' | 'more' 'words'\n"))
  editor.expect_window('more', 'latin 1.cfg')
end)

test(':Cfg export knows every format that it completes', function()
  editor.open_grammar(SIMPLIFIED)
  for _, format in ipairs(completions('Cfg export ')) do
    vim.cmd('silent only | Cfg export ' .. format)
    editor.expect_window(format == 'gbnf' and 'root ::=' or 'S')
  end
end)

test(':Cfg explains its own misuse', function()
  vim.cmd('Cfg parse a')
  editor.expect_message('not a grammar')
  editor.open_grammar(UNITS)
  for line, message in pairs({
    ['simplify'] = "no subcommand 'simplify'",
    ['rewrite cnf fast'] = "no option 'fast'",
    ['rewrite nonsense'] = 'nonsense',
    ['table lr2'] = 'lr2',
    ['table lr1 html'] = 'Usage: :Cfg table',
    ['trace'] = 'Usage: :Cfg trace',
    ['trace earley c'] = 'earley',
    ['generate many'] = 'Usage: :Cfg generate',
    ['compare missing.cfg'] = 'Cannot read missing.cfg',
  }) do
    vim.cmd('Cfg ' .. line)
    editor.expect_message(message)
  end
end)
