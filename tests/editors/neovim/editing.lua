-- The server's features, through Neovim's own keys.
local editor = require('editor')
local test, equal = editor.test, editor.equal

---@param title string a Lua pattern
---@return string[] titles
local function code_action(title)
  return editor.choose(function()
    editor.type('gra')
  end, title)
end

---@param title string a Lua pattern
local function folded_action(title)
  editor.choose(function()
    code_action('^More')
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
  folded_action('^Show the steps.*CNF.*textbook')
  editor.expect_window('textbook', 'S -> aSb | ab')
end)

test('the menu is short, and its last entry leads to the other rewrites', function()
  editor.open_grammar('S -> aSb | A | CD\nA -> cA | ε\nC -> cC\nD -> d\n')
  editor.expect_diagnostics({
    '1: nullable',
    '1: unit-production',
    '1: useless-production',
    '2: nullable',
    '3: non-generating',
    '4: useless',
  })
  folded_action('^Remove useless symbols')
  editor.expect_text('S -> aSb | A\nA -> cA | ε\n')
  local titles = code_action('intended in this file')
  assert(#titles <= 12, vim.inspect(titles))
  editor.expect_diagnostics({})
end)

test('an action writes the project file, and changes to that file are followed', function()
  editor.open_grammar('S -> aS | A\nA -> b | ε\n')
  local warnings = { '1: nullable', '1: unit-production', '2: nullable' }
  editor.expect_diagnostics(warnings)
  local project = vim.fs.joinpath(vim.fn.expand('%:p:h'), 'cfg-lsp.toml')
  vim.fn.writefile({ '# ours' }, project)
  code_action('intended in this project')
  editor.expect_diagnostics({})
  equal(vim.fn.readfile(project), { '# ours', '', '[severity]', 'nullable = "off"', 'unit-production = "off"' })
  vim.fn.writefile({ '[severity]', 'nulable = "off"' }, project)
  editor.expect_diagnostics(warnings)
  editor.expect_message('cfg-lsp.toml:2:1: `nulable` is no diagnostic code; did you mean `nullable`?')
end)

test('a refused action says why, once', function()
  editor.open_grammar('S -> ' .. ('A'):rep(22) .. '\nA -> a | b\n')
  editor.type('2G')
  code_action('^Inline `A` everywhere')
  editor.expect_message('Nothing was changed: it would take')
  equal(#editor.messages, 1)
end)

test('buffers without a name each get their own diagnostics and edits, also once written', function()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'S -> a', 'U -> u' })
  vim.bo.filetype = 'cfg-grammar'
  editor.expect_diagnostics({ '2: unreachable' })
  vim.cmd.new()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'S -> aA', 'A -> b', 'U -> u' })
  vim.bo.filetype = 'cfg-grammar'
  editor.expect_diagnostics({ '3: unreachable' })
  editor.type('2G0')
  vim.lsp.buf.rename('B')
  editor.expect_text('S -> aB\nB -> b\nU -> u\n')
  equal(vim.fn.bufexists('/'), 0)

  vim.cmd.write()
  editor.expect_message('no file name')
  local path = editor.file('named.cfg')
  vim.cmd('silent write ' .. vim.fn.fnameescape(path))
  equal({ vim.api.nvim_buf_get_name(0), vim.bo.modified }, { path, false })
  editor.type('GoV -> v<Esc>')
  editor.expect_diagnostics({ '3: unreachable', '4: unreachable' })
  vim.cmd('silent write')
  equal(#vim.fn.readfile(path), 4)
  vim.cmd.wincmd('p')
  editor.expect_diagnostics({ '2: unreachable' })
end)
