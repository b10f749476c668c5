-- Highlighting, settings, health and help.
local editor = require('editor')
local test, equal = editor.test, editor.equal

---Runs `body` with a server configured as a user would.
---@param config vim.lsp.Config
---@param body fun()
local function with_config(config, body)
  vim.lsp.config('cfg-lsp', config)
  vim.cmd('Cfg restart')
  local ok, problem = xpcall(body, debug.traceback)
  editor.reset()
  vim.lsp.config['cfg-lsp'] = {}
  vim.cmd('Cfg restart')
  assert(ok, problem)
end

---@return string
local function health()
  vim.cmd('silent checkhealth cfg-lsp')
  return editor.text()
end

test('the syntax file tells primes from quotes and # from comments', function()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { "E' -> T E' '#' | # | ε # note", '# cfg: start=E' })
  vim.bo.syntax = 'cfg-grammar'
  local groups = vim.tbl_map(function(at)
    return (vim.fn.synIDattr(vim.fn.synID(at[1], at[2], 1), 'name'):gsub('cfgGrammar', ''))
  end, { { 1, 2 }, { 1, 4 }, { 1, 10 }, { 1, 13 }, { 1, 18 }, { 1, 22 }, { 1, 27 }, { 2, 4 } })
  equal(groups, { 'Head', 'Operator', '', 'Terminal', '', 'Epsilon', 'Comment', 'Setting' })
end)

test('settings reach the server, and turn on hints and the references lens', function()
  local settings = {
    severity = { ['unit-production'] = 'off' },
    inlayHints = { shortestWord = true },
    codeLens = { summary = false, references = true },
  }
  with_config({ settings = { ['cfg-lsp'] = settings } }, function()
    editor.open_grammar('S -> aAb | A\nA -> c\nB -> d\n')
    editor.expect_diagnostics({ '3: unreachable' })
    editor.eventually(function()
      assert(#vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0, 'no hints')
    end)
    editor.eventually(function()
      equal(vim.lsp.codelens.get(0)[2].command.command, 'cfg-lsp.showReferences')
    end)
    editor.type('2G')
    vim.lsp.codelens.run()
    equal(#vim.fn.getqflist(), 2)
  end)
end)

test(':Cfg restart starts a new server', function()
  editor.open_grammar('S -> a\n')
  local before = editor.client().id
  vim.cmd('Cfg restart')
  assert(editor.client().id ~= before)
  editor.type('oB -> b<Esc>')
  editor.expect_diagnostics({ '2: unreachable' })
end)

test(':checkhealth finds the server', function()
  editor.open_grammar('S -> a\n')
  local report = health()
  editor.contains(report, 'OK cfg-lsp ')
  editor.contains(report, 'Attached to')
end)

test('a missing server is reported, with what to do', function()
  with_config({ cmd = { 'no-such-cfg-lsp' } }, function()
    editor.edit(editor.file('a.cfg', 'S -> a\n'))
    editor.expect_message('no-such-cfg-lsp was not found')
    editor.contains(health(), 'cargo install')
  end)
end)

test('the help page covers every subcommand', function()
  for _, name in ipairs(vim.fn.getcompletion('Cfg ', 'cmdline')) do
    vim.cmd.help(':Cfg-' .. name)
    editor.contains(vim.api.nvim_get_current_line(), '*:Cfg-' .. name .. '*')
  end
end)
