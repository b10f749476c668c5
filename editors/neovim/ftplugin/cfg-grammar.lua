if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

local is_abnf = require('cfg-lsp.detect').is_abnf(0)
vim.bo.commentstring = is_abnf and '; %s' or '# %s'
vim.bo.comments = is_abnf and ':;' or ':#,://'
-- Wrapping a long rule would move its tail out of the rule.
vim.opt_local.formatoptions:remove('t')
vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions<'

require('cfg-lsp.untitled').name(vim.api.nvim_get_current_buf())

-- Neovim only logs that a server is not installed.
local problem = require('cfg-lsp.server').installation_problem()
if problem and vim.lsp.is_enabled and vim.lsp.is_enabled('cfg-lsp') then
  vim.schedule(function()
    vim.notify_once(problem .. ' See :help cfg-lsp-install', vim.log.levels.WARN)
  end)
end
