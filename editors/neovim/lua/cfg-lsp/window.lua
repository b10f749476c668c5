-- Windows for answers. Each closes with `q`.
local M = {}

---Takes the place of the last buffer of that name.
---@param name string
---@param text string
---@return integer buffer
local function scratch_buffer(name, text)
  local uri = 'cfg-lsp://' .. name
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_get_name(buffer) == uri then
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, uri)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text:gsub('\r?\n$', ''), '\r?\n'))
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].modifiable = false
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, nowait = true, desc = 'Close' })
  return buffer
end

---Shows text below, in place of the last answer. The cursor stays in the grammar.
---@param text string
---@param filetype? string
---@param has_table? boolean Markdown is then shown as it is written, so that its columns stay aligned
function M.show(text, filetype, has_table)
  local buffer = scratch_buffer('answer', text)
  local height = math.min(vim.api.nvim_buf_line_count(buffer), math.floor(vim.o.lines * 0.6))
  local window = vim.api.nvim_open_win(buffer, false, { split = 'below', win = -1, height = math.max(height, 1) })
  local is_prose = filetype == 'markdown' and not has_table
  local options = vim.wo[window][0]
  options.number, options.relativenumber, options.signcolumn = false, false, 'no'
  -- A wrapped tree or table is unreadable.
  options.wrap, options.linebreak = is_prose, is_prose
  options.conceallevel = is_prose and 2 or 0
  vim.bo[buffer].filetype = filetype or ''
  if is_prose then
    -- Only Tree-sitter conceals Markdown's escapes; a build of Neovim may lack the parser.
    pcall(vim.treesitter.start, buffer)
  end
end

---Opens a tab page that compares a buffer with a proposal. Enter accepts it.
---@param buffer integer
---@param proposal { title: string, text: string }
---@param on_accept fun()
function M.preview(buffer, proposal, on_accept)
  local before = scratch_buffer('before', table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n') .. '\n')
  local after = scratch_buffer('after', proposal.text)
  local origin = vim.api.nvim_get_current_win()
  vim.cmd('tab sbuffer ' .. before)
  vim.wo[0][0].winbar = 'Now'
  vim.cmd('vertical rightbelow sbuffer ' .. after)
  vim.wo[0][0].winbar = proposal.title:gsub('%%', '%%%%') .. '%=<CR> applies, q discards '

  local function close()
    vim.cmd.tabclose()
    if vim.api.nvim_win_is_valid(origin) then
      vim.api.nvim_set_current_win(origin)
    end
  end
  for _, side in ipairs({ before, after }) do
    vim.bo[side].syntax = 'cfg-grammar'
    vim.api.nvim_buf_call(side, vim.cmd.diffthis)
    vim.keymap.set('n', 'q', close, { buffer = side, nowait = true, desc = 'Discard the rewrite' })
    vim.keymap.set('n', '<CR>', function()
      close()
      on_accept()
    end, { buffer = side, desc = 'Apply the rewrite' })
  end
end

return M
