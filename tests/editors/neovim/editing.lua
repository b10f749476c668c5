-- The server's features, through Neovim's own keys.
local editor = require('editor')
local test, equal = editor.test, editor.equal

---@param title string a Lua pattern
local function code_action(title)
  editor.choose(function()
    editor.type('gra')
  end, title)
end

test('a warning shows, hover says why, and its quick fix removes it', function()
  editor.open_grammar('S -> aSb | ab\nC -> c\n')
  editor.expect_diagnostics({ '2: unreachable' })
  editor.type('2G0K')
  editor.expect_window('unreachable')
  code_action('^Remove.*C')
  editor.expect_text('S -> aSb | ab\n')
  editor.expect_diagnostics({})
end)

test('warnings follow typing', function()
  editor.open_grammar('S -> aSb | aA\n')
  editor.eventually(function()
    equal(#vim.tbl_filter(function(diagnostic)
      return diagnostic.code == 'undefined-symbol'
    end, vim.diagnostic.get(0)), 1)
  end)
  editor.type('oA -> a<Esc>')
  editor.expect_diagnostics({})
end)

test('hover shows a derivation', function()
  editor.open_grammar('S -> aAb\nA -> cB\nB -> d\n')
  editor.type('2G0K')
  editor.expect_window('⇒', 'cd')
end)

test('a code action simplifies the file', function()
  editor.open_grammar('S -> aSb | A\nA -> c\n')
  editor.expect_diagnostics({ '1: unit-production' })
  code_action('^Simplify')
  editor.expect_text('S -> aSb | c\n')
  editor.expect_diagnostics({})
end)

test('conversion to CNF is undone in one step', function()
  local original = '# aⁿbⁿ\nS -> aSb | ab\n'
  editor.open_grammar(original)
  editor.type('2G')
  code_action('^Convert to Chomsky')
  editor.eventually(function()
    assert(vim.api.nvim_buf_line_count(0) > 2 and not editor.text():find('aSb'), editor.text())
  end)
  editor.contains(editor.text(), '# aⁿbⁿ\n')
  vim.cmd('silent undo')
  equal(editor.text(), original)
end)

test('rename reaches every use, past characters of four bytes', function()
  editor.open_grammar("S -> '😀' Noun | Noun Noun\nNoun -> 'é'\n")
  editor.type('2G0')
  vim.lsp.buf.rename('N')
  editor.expect_text("S -> '😀' N | N N\nN -> 'é'\n")
end)

test('formatting aligns the arrows', function()
  editor.open_grammar("S ->   Noun   Noun\nNoun->'a'|'b'\n")
  vim.lsp.buf.format({ async = true })
  editor.expect_text("S    -> Noun Noun\nNoun -> 'a' | 'b'\n")
end)

test('go to definition finds the rule', function()
  editor.open_grammar('S -> aAb\n\nA -> c\n')
  editor.type('fA')
  vim.lsp.buf.definition()
  editor.eventually(function()
    equal(vim.api.nvim_win_get_cursor(0), { 3, 0 })
  end)
end)

test('semantic tokens show how aSb was split', function()
  editor.open_grammar('S -> aSb | c\n')
  editor.eventually(function()
    equal(
      vim.tbl_map(function(column)
        return vim.lsp.semantic_tokens.get_at_pos(0, 0, column)[1].type
      end, { 5, 6, 7 }),
      { 'string', 'type', 'string' }
    )
  end)
end)

test('lenses name the notation and count trees, and open their details below', function()
  editor.open_grammar('S -> SS | a\n# cfg: accept aaa\n')
  editor.eventually(function()
    editor.contains(vim.lsp.codelens.get(0)[1].command.title, 'compact')
    editor.contains(vim.lsp.codelens.get(0)[2].command.title, '2 trees')
  end)
  vim.lsp.codelens.run()
  editor.expect_window('infinite')
  editor.type('2G')
  vim.lsp.codelens.run()
  editor.expect_window('─', '2 trees')
end)

test('a code action shows the steps below', function()
  editor.open_grammar('S -> aSb | ab\n')
  code_action('^Show the steps.*CNF.*textbook')
  editor.expect_window('textbook', 'S -> aSb | ab')
end)
