-- Reaches the running server, for the requests that are not part of the LSP.
local M = {}

local NAME = 'cfg-lsp'
local STARTUP_TIMEOUT_MS = 5000
local COMPLETION_TIMEOUT_MS = 2000

---@type fun()?
local cancel_pending

---@return string? program nil if the user starts the server with a function
function M.program()
  local cmd = vim.lsp.config[NAME].cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

---@return string?
function M.installation_problem()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    return ('The program %s was not found.'):format(program)
  end
end

---@param buffer? integer all buffers if nil
---@return vim.lsp.Client[]
function M.clients(buffer)
  return vim.lsp.get_clients({ name = NAME, bufnr = buffer })
end

---@param message string
---@param level? integer
function M.say(message, level)
  vim.notify('cfg-lsp: ' .. message, level)
end

---Waits for a server that is still starting, and says why if there is none.
---@param buffer integer
---@return vim.lsp.Client?
local function attached_client(buffer)
  local problem = vim.bo[buffer].filetype ~= 'cfg-grammar'
      and 'This buffer is not a grammar. If it should be, :set filetype=cfg-grammar'
    or M.installation_problem()
  if not problem and vim.wait(STARTUP_TIMEOUT_MS, function()
    return #M.clients(buffer) > 0
  end) then
    return M.clients(buffer)[1]
  end
  M.say(problem or 'The server is not running. Try :Cfg restart or :checkhealth cfg-lsp', vim.log.levels.ERROR)
end

---Asks about the current buffer, in place of any question that is still open. A refusal is shown.
---@param method string without the prefix `cfg-lsp/`
---@param params table
---@param on_answer fun(answer: table, context: { buffer: integer, encoding: string })
function M.ask(method, params, on_answer)
  local buffer = vim.api.nvim_get_current_buf()
  local client = attached_client(buffer)
  if not client then
    return
  end
  M.cancel()
  local cancelled = false
  params.textDocument = vim.lsp.util.make_text_document_params(buffer)
  local _, id = client:request('cfg-lsp/' .. method, params, function(err, answer)
    if cancelled then
      return
    end
    cancel_pending = nil
    if err then
      M.say(err.message, vim.log.levels.ERROR)
    elseif vim.api.nvim_buf_is_loaded(buffer) then
      on_answer(answer, { buffer = buffer, encoding = client.offset_encoding })
    end
  end, buffer)
  cancel_pending = id and function()
    cancelled = true
    client:cancel_request(id)
  end
end

function M.cancel()
  if cancel_pending then
    cancel_pending()
    cancel_pending = nil
  end
end

---For completion, which cannot wait and must not complain.
---@param method string
---@param params table
---@return table answer empty if there is none
function M.ask_now(method, params)
  local client = M.clients(0)[1]
  local response = client and client:request_sync(method, params, COMPLETION_TIMEOUT_MS, 0)
  return response and response.result or {}
end

function M.restart()
  for _, client in ipairs(M.clients()) do
    client:stop(true)
  end
  vim.wait(STARTUP_TIMEOUT_MS, function()
    return #M.clients() == 0
  end)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == 'cfg-grammar' and vim.bo[buffer].buftype == '' then
      vim.api.nvim_exec_autocmds('FileType', { buffer = buffer, modeline = false })
    end
  end
end

return M
