---As :Cfg commands, these can be cancelled.
---@param to_line fun(argument: table): string the :Cfg command line that asks the same
---@return fun(command: lsp.Command)
local function as_cfg_command(to_line)
  return function(command)
    require('cfg-lsp.command').run(to_line(command.arguments[1] --[[@as table]]))
  end
end

---@type vim.lsp.Config
return {
  cmd = { 'cfg-lsp', 'serve' },
  filetypes = { 'cfg-grammar' },
  -- A grammar stands alone, so there is no root: one server takes all buffers.
  handlers = {
    -- Neovim would open the server's answer in place of the grammar.
    ---@param params lsp.ShowDocumentParams
    ['window/showDocument'] = function(_, params)
      local path = vim.uri_to_fname(params.uri)
      local text = table.concat(vim.fn.readfile(path), '\n')
      require('cfg-lsp.window').show(text, vim.endswith(path, '.md') and 'markdown' or nil)
      return { success = true }
    end,
  },
  commands = {
    ['cfg-lsp.showReferences'] = function(command, context)
      require('cfg-lsp.annotations').list_references(command, context)
    end,
    ['cfg-lsp.showSummary'] = as_cfg_command(function()
      return 'explain'
    end),
    ['cfg-lsp.showParse'] = as_cfg_command(function(argument)
      return 'parse ' .. argument.word
    end),
  },
}
