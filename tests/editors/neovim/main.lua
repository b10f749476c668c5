-- Runs the tests of this folder in a Neovim that has only the plugin, with cfg-lsp on PATH:
--   nvim --clean --headless --cmd 'set rtp^=editors/neovim' -l tests/editors/neovim/main.lua [SUITE...]
package.path = vim.fs.dirname(vim.fs.abspath(arg[0])) .. '/?.lua;' .. package.path
local editor = require('editor')

local suites = #arg > 0 and { unpack(arg) } or { 'detection', 'editing', 'commands', 'plugin' }
for _, suite in ipairs(suites) do
  require(suite)
end

local counts = { passed = 0, failed = 0, skipped = 0 }
for _, test in ipairs(editor.tests) do
  local ok, remark = xpcall(test.run, debug.traceback)
  local outcome = not ok and 'failed' or remark and 'skipped' or 'passed'
  counts[outcome] = counts[outcome] + 1
  io.stdout:write(('%-7s %s\n%s'):format(outcome, test.name, remark and remark .. '\n' or ''))
  if not ok then
    io.stdout:write('messages: ', vim.inspect(editor.messages), '\n')
  end
  editor.reset()
end
io.stdout:write(('neovim: %d passed, %d failed, %d skipped\n'):format(counts.passed, counts.failed, counts.skipped))
vim.cmd(counts.failed == 0 and 'qall!' or 'cquit!')
