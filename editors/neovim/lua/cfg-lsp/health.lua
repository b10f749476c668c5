-- :checkhealth cfg-lsp
local server = require('cfg-lsp.server')

local M = {}

local VERSION_TIMEOUT_MS = 10000

local function check_program()
  local problem, program = server.installation_problem(), server.program()
  if problem then
    vim.health.error(problem, {
      'In a clone of cfg-lsp, run: cargo install --locked --path server',
      "Or name it: vim.lsp.config('cfg-lsp', { cmd = { '/path/to/cfg-lsp', 'serve' } })",
    })
  elseif program then
    local result = vim.system({ program, '--version' }, { text = true }):wait(VERSION_TIMEOUT_MS)
    if result.code == 0 then
      vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), vim.fn.exepath(program)))
    else
      vim.health.error(('`%s --version` failed with status %d: %s'):format(program, result.code, result.stderr or ''))
    end
  end
end

local function check_buffers()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':~:.')
    local is_file = vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].buftype == ''
    if #server.clients(buffer) > 0 then
      vim.health.ok('Attached to ' .. name)
    elseif is_file and vim.bo[buffer].filetype == 'cfg-grammar' then
      vim.health.warn('Not attached to ' .. name, { 'Run :Cfg restart', 'Read ' .. vim.lsp.log.get_filename() })
    elseif is_file and vim.endswith(name, '.cfg') then
      vim.health.info(name .. ' does not look like a grammar. If it is one, :set filetype=cfg-grammar')
    end
  end
end

function M.check()
  vim.health.start('cfg-lsp')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  check_program()
  check_buffers()
end

return M
