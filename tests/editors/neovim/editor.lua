-- What the tests do to Neovim and read from it.
local M = {}

-- Only a failing test waits this long.
local TIMEOUT_MS = 60000

M.root = vim.fs.normalize(vim.fs.abspath(debug.getinfo(1, 'S').source:sub(2)) .. '/../../../..')

---@type { name: string, run: fun(): string? }[]
M.tests = {}

---@type string[]
M.messages = {}

vim.o.swapfile = false
vim.o.showmode = false
vim.o.report = 10000
vim.opt.shortmess:append('FW')
---@diagnostic disable-next-line: duplicate-set-field
vim.notify = function(message)
  table.insert(M.messages, message)
end
---@param params lsp.ShowMessageParams
vim.lsp.handlers['window/showMessage'] = function(_, params)
  table.insert(M.messages, params.message)
end

---@param name string
---@param run fun(): string? returns the reason if it was skipped
function M.test(name, run)
  table.insert(M.tests, { name = name, run = run })
end

function M.reset()
  vim.cmd('silent! tabonly! | silent! only! | silent %bwipeout!')
  M.messages = {}
end

---@param actual any
---@param expected any
function M.equal(actual, expected)
  assert(
    vim.deep_equal(actual, expected),
    ('expected %s\nbut got %s'):format(vim.inspect(expected), vim.inspect(actual))
  )
end

---Retries a check until it stops failing.
---@generic T
---@param check fun(): T
---@return T
function M.eventually(check)
  local ok, result
  vim.wait(TIMEOUT_MS, function()
    ok, result = pcall(check)
    return ok
  end, 20)
  assert(ok, result)
  return result
end

---@param text string
---@param part string
function M.contains(text, part)
  assert(text:find(part, 1, true), ('expected %q in:\n%s'):format(part, text))
end

---@param name string
---@param text? string no file is written without it
---@return string path in a new folder
function M.file(name, text)
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  local path = vim.fs.joinpath(folder, name)
  if text then
    local file = assert(io.open(path, 'wb'))
    file:write(text)
    file:close()
  end
  return path
end

---@param path string
function M.edit(path)
  vim.cmd.edit({ vim.fn.fnameescape(path), mods = { silent = true } })
end

---@return vim.lsp.Client
function M.client()
  return M.eventually(function()
    return assert(vim.lsp.get_clients({ name = 'cfg-lsp', bufnr = 0 })[1], 'the server is not attached')
  end)
end

---@param text string
function M.open_grammar(text)
  M.edit(M.file('grammar.cfg', text))
  M.client()
end

---@param keys string
function M.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

---@param buffer? integer
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n') .. '\n'
end

---@param text string
function M.expect_text(text)
  M.eventually(function()
    M.equal(M.text(), text)
  end)
end

---@param expected string[] `LINE: CODE` for each diagnostic, sorted
function M.expect_diagnostics(expected)
  M.eventually(function()
    local shown = vim.tbl_map(function(diagnostic)
      return ('%d: %s'):format(diagnostic.lnum + 1, diagnostic.code)
    end, vim.diagnostic.get(0))
    M.equal(vim.fn.sort(shown), expected)
  end)
end

---@param part string
function M.expect_message(part)
  M.eventually(function()
    M.contains(table.concat(M.messages, '\n'), part)
  end)
end

---Waits for another window that shows all the parts.
---@param ... string
---@return integer buffer
function M.expect_window(...)
  local parts = { ... }
  return M.eventually(function()
    local other = vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(window)
      return window ~= vim.api.nvim_get_current_win()
    end)
    local buffer = vim.api.nvim_win_get_buf(other or error('no window opened'))
    for _, part in ipairs(parts) do
      M.contains(M.text(buffer), part)
    end
    return buffer
  end)
end

---Does something that opens a menu, and chooses from it.
---@param open fun()
---@param label string a Lua pattern
---@return string[] labels all that the menu had
function M.choose(open, label)
  local select, menu = vim.ui.select, nil
  ---@diagnostic disable-next-line: duplicate-set-field
  vim.ui.select = function(items, options, on_choice)
    menu = { items = items, labels = vim.tbl_map(options.format_item, items), on_choice = on_choice }
  end
  open()
  M.eventually(function()
    assert(menu, 'no menu opened')
  end)
  vim.ui.select = select
  for index, text in ipairs(menu.labels) do
    if text:match(label) then
      menu.on_choice(menu.items[index], index)
      return menu.labels
    end
  end
  error(('%s is not in %s'):format(label, vim.inspect(menu.labels)))
end

return M
