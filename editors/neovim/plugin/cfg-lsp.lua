if vim.g.loaded_cfg_lsp then
  return
end
vim.g.loaded_cfg_lsp = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('cfg-lsp needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

vim.filetype.add({
  extension = {
    abnf = 'cfg-grammar',
    bnf = 'cfg-grammar',
    ebnf = 'cfg-grammar',
    gbnf = 'cfg-grammar',
    pcfg = 'cfg-grammar',
  },
  -- A pattern that gives nil falls through to Neovim's own detection; an extension would not.
  pattern = {
    ['.*%.cfg'] = function(_, buffer)
      return buffer and require('cfg-lsp.detect').filetype(buffer)
    end,
  },
})

local group = vim.api.nvim_create_augroup('cfg-lsp', {})

vim.api.nvim_create_autocmd({ 'BufNewFile', 'BufReadPost' }, {
  group = group,
  pattern = '*.cfg',
  desc = 'Claim an empty .cfg file once it looks like a grammar',
  callback = function(event)
    require('cfg-lsp.detect').watch_if_empty(event.buf)
  end,
})

-- Not `on_attach`, which would replace the one that a user gave to all servers.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  desc = 'Show the lenses and hints of cfg-lsp',
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'cfg-lsp' then
      require('cfg-lsp.annotations').show(client, event.buf)
    end
  end,
})

vim.api.nvim_create_user_command('Cfg', function(command)
  require('cfg-lsp.command').run(command.args)
end, {
  nargs = '*',
  desc = 'Rewrite, explain or question the grammar',
  complete = function(lead, line, column)
    return require('cfg-lsp.command').complete(lead, line:sub(1, column))
  end,
})

vim.lsp.enable('cfg-lsp')
