---@type vim.lsp.Config
return {
  cmd = { 'cfg-lsp', 'serve' },
  filetypes = { 'cfg-grammar' },
  -- A grammar stands alone, so there is no root: one server takes all buffers.
  commands = {
    ['cfg-lsp.showReferences'] = function(command, context)
      require('cfg-lsp.annotations').list_references(command, context)
    end,
  },
}
