-- A buffer without a name has no URI: Neovim would send its diagnostics and edits to the file `/`.
-- So it gets a name that is no file's, until it is written.
local M = {}

local SCHEME = 'untitled://'

---@param buffer integer
---@param name string
local function rename(buffer, name)
  local old = vim.api.nvim_buf_get_name(buffer)
  vim.api.nvim_buf_set_name(buffer, name)
  -- Neovim keeps the old name as an unlisted buffer.
  for _, other in ipairs(vim.api.nvim_list_bufs()) do
    if old ~= '' and other ~= buffer and vim.api.nvim_buf_get_name(other) == old then
      vim.api.nvim_buf_delete(other, { force = true })
    end
  end
end

---@param buffer integer
function M.name(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= '' or vim.bo[buffer].buftype ~= '' then
    return
  end
  local group = vim.api.nvim_create_augroup('cfg-lsp.untitled.' .. buffer, {})
  ---@param event string
  ---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buffer, nested = true, callback = callback })
  end

  -- The server knows a document by its name, so a new name takes closing it and opening it again.
  local attached = {} ---@type vim.lsp.Client[]
  on('BufFilePre', function()
    attached = vim.lsp.get_clients({ bufnr = buffer })
    for _, client in ipairs(attached) do
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end)
  on('BufFilePost', function()
    for _, client in ipairs(attached) do
      vim.lsp.buf_attach_client(buffer, client.id)
    end
  end)

  -- As for any buffer without a name, `:write FILE` names it and leaves it unmodified.
  ---@return boolean
  local function takes_the_name()
    return vim.startswith(vim.api.nvim_buf_get_name(buffer), SCHEME) and vim.o.cpoptions:find('F') ~= nil
  end
  on('BufWritePre', function()
    if takes_the_name() and not vim.o.cpoptions:find('+', 1, true) then
      -- Only this flag can do the latter: Neovim restores 'modified' after BufWritePost.
      vim.opt.cpoptions:append('+')
      vim.schedule(function()
        vim.opt.cpoptions:remove('+')
      end)
    end
  end)
  on('BufWritePost', function(event)
    if takes_the_name() then
      rename(buffer, event.match)
      -- Otherwise the next `:write` would refuse to replace a file that the buffer did not come from.
      vim.api.nvim_buf_call(buffer, function()
        vim.cmd('silent noautocmd write!')
      end)
    end
  end)

  local name = SCHEME .. 'grammar-' .. buffer
  vim.api.nvim_create_autocmd('BufWriteCmd', {
    group = group,
    pattern = name,
    callback = function()
      vim.notify('This grammar has no file name yet. Use :write FILE', vim.log.levels.ERROR)
    end,
  })
  rename(buffer, name)
end

return M
