-- Lenses, hints and token colours: what Neovim shows only when it is told to.
local M = {}

-- Several colour schemes, the default too, draw types and operators as plain text.
local TOKEN_GROUPS = {
  ['@lsp.type.type'] = 'Identifier',
  ['@lsp.type.keyword'] = 'Special',
  ['@lsp.typemod.type.definition'] = 'Function',
  ['@lsp.mod.nullable'] = '@markup.italic',
}

---@param client vim.lsp.Client
---@param buffer integer
function M.show(client, buffer)
  for token, group in pairs(TOKEN_GROUPS) do
    vim.api.nvim_set_hl(0, token .. '.cfg-grammar', { link = group, default = true })
  end

  local hints = vim.tbl_get(client.settings, 'cfg-lsp', 'inlayHints') or {}
  if vim.iter(pairs(hints)):any(function(_, wanted)
    return wanted
  end) then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end

  local function refresh_lenses()
    if vim.lsp.buf_is_attached(buffer, client.id) and client:supports_method('textDocument/codeLens') then
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end
  end
  -- Diagnostics arrive once the server has read an edit, so they pace the refreshes.
  vim.api.nvim_create_autocmd({ 'DiagnosticChanged', 'InsertLeave', 'CursorHold' }, {
    group = vim.api.nvim_create_augroup('cfg-lsp.lenses.' .. buffer, {}),
    buffer = buffer,
    callback = refresh_lenses,
  })
  refresh_lenses()
end

---@param command lsp.Command with the arguments uri, position and locations
---@param context { client_id: integer }
function M.list_references(command, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  local locations = command.arguments[3] --[[@as lsp.Location[] ]]
  vim.fn.setqflist({}, ' ', {
    title = command.title,
    items = vim.lsp.util.locations_to_items(locations, client.offset_encoding),
  })
  vim.cmd('botright copen')
end

return M
