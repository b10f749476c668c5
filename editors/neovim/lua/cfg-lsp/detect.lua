-- Tells grammars from the INI files and game settings that share the extension .cfg.
-- editors/vscode/src/detect.ts follows the same rules; tests/editors/detection.json tests both.
local M = {}

local FILETYPE = 'cfg-grammar'
local LINES_READ = 1000
local BYTES_READ_PER_LINE = 500

-- Longer arrows come before those that they start with. Settings files use the doubtful ones too.
local ARROWS = vim.split('::= :== --> -> −> –> —> → ⟶ ↦ ⇒ ⟹ ➝ ➞ ➔ \u{F0AE} \u{F0E0} => := = :', ' ')
local DOUBTFUL_ARROWS = { ['=>'] = true, [':='] = true, ['='] = true, [':'] = true }
local COMMENT_STARTS = { '#', '//', '--', ';', '/*', '(*', '*' }

local looks_like_grammar

---@param buffer integer
---@return string? filetype nil leaves the choice to Neovim
function M.filetype(buffer)
  return looks_like_grammar(vim.api.nvim_buf_get_lines(buffer, 0, LINES_READ, false)) and FILETYPE or nil
end

---Claims the buffer at most once, so that the user can switch back.
---@param buffer integer
function M.watch_if_empty(buffer)
  if vim.api.nvim_buf_line_count(buffer) > 1 or vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1] ~= '' then
    return
  end
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI', 'BufWritePost' }, {
    buffer = buffer,
    callback = function()
      if vim.bo[buffer].filetype ~= FILETYPE and M.filetype(buffer) then
        vim.bo[buffer].filetype = FILETYPE
      end
      return vim.bo[buffer].filetype == FILETYPE
    end,
    nested = true,
  })
end

---@class cfg-lsp.Rule
---@field head string
---@field arrow string
---@field body string

---@param text string
---@param prefixes string[]
---@return string?
local function prefix_of(text, prefixes)
  return vim.iter(prefixes):find(function(prefix)
    return vim.startswith(text, prefix)
  end)
end

---@param text string a line without its indent
---@return cfg-lsp.Rule?
local function read_rule(text)
  local head = text:match('^<[^<>]+>') or text:match('^[^%s"\'|][^%s"|]*') or ''
  -- The arrow may touch the head, as in `S->aSb`.
  for length = vim.startswith(head, '<') and #head or 1, #head do
    local rest = vim.trim(text:sub(length + 1))
    local arrow = prefix_of(rest, ARROWS)
    if arrow then
      return { head = text:sub(1, length), arrow = arrow, body = rest:sub(#arrow + 1) }
    end
  end
end

---In a grammar, unlike in settings, the names on the left come back on the right.
---@param rules cfg-lsp.Rule[]
---@return boolean
local function heads_are_used(rules)
  local bodies = vim.iter(rules):map(function(rule)
    return (rule.body:gsub('[$%%][{(]?[%w_]+', ' '):gsub('[%s|,;()%[%]{}*+?]', ' '))
  end)
  local words = ' ' .. bodies:join(' ') .. ' '
  local used = vim.iter(rules):filter(function(rule)
    if rule.head:match('^%u$') or rule.head:match('^<') then
      return rule.body:find('|', 1, true) ~= nil or words:find(rule.head, 1, true) ~= nil
    end
    return words:find(' ' .. rule.head .. ' ', 1, true) ~= nil
  end)
  return #used:totable() * 2 >= #rules
end

---@param lines string[]
---@return boolean
function looks_like_grammar(lines)
  local rules, sure, others = {}, 0, 0
  for _, line in ipairs(lines) do
    local text = vim.trim((line:sub(1, BYTES_READ_PER_LINE):gsub('\194\160', ' ')))
    if text:match('^#%s*cfg:') or text:match('^%%%s*start%s') then
      return true
    elseif #rules == 0 and text:match('^%[[^%]]+%]$') then
      return false
    elseif text ~= '' and not prefix_of(text, COMMENT_STARTS) then
      local rule = read_rule(text)
      if rule and rule.arrow == ':' and rule.body:match('%w = ') then
        others = others + 1 -- `ROM: start = 0, size = 64`
      elseif rule then
        table.insert(rules, rule)
        sure = sure + (DOUBTFUL_ARROWS[rule.arrow] and 0 or 1)
      elseif #rules > 0 and line:match('^[%s|]') then
        rules[#rules].body = rules[#rules].body .. ' ' .. text
      else
        others = others + 1
      end
    end
  end
  if sure > 0 and sure * 4 >= #rules + others then
    return true
  end
  return #rules > others and heads_are_used(rules)
end

return M
