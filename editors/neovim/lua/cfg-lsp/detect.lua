-- Tells grammars from the INI files and game settings that share the extension .cfg.
-- editors/vscode/src/detect.ts follows the same rules; tests/editors/detection.json tests both, and the server.
local M = {}

local FILETYPE = 'cfg-grammar'
local LINES_READ = 1000
local BYTES_READ_PER_LINE = 500

-- Longer arrows come before those that they start with. Settings files use the doubtful ones too.
local ARROWS = vim.split(
  '::= :== --> -> −> –> —> → ⟶ ↦ ⇒ ⟹ ➝ ➞ ➔ \u{F0AE} \u{F0E0} \\to \\rightarrow \\longrightarrow \\Rightarrow => := = : >',
  ' '
)
local DOUBTFUL_ARROWS = { ['=>'] = true, [':='] = true, ['='] = true, [':'] = true, ['>'] = true }
local COMMENT_STARTS = { '#', '//', '--', ';', '/*', '(*', '*' }

-- No-break spaces and typeset angle brackets.
local PLAIN_FORMS = {
  ['\u{A0}'] = ' ',
  ['⟨'] = '<',
  ['⟩'] = '>',
  ['\u{2329}'] = '<',
  ['\u{232A}'] = '>',
  ['\u{3008}'] = '<',
  ['\u{3009}'] = '>',
}

local looks_like_grammar

---@param buffer integer
---@return string[]
local function lines_of(buffer)
  return vim.tbl_map(function(line)
    return (line:sub(1, BYTES_READ_PER_LINE):gsub('[\194-\244][\128-\191]+', PLAIN_FORMS))
  end, vim.api.nvim_buf_get_lines(buffer, 0, LINES_READ, false))
end

---@param buffer integer
---@return string? filetype nil leaves the choice to Neovim
function M.filetype(buffer)
  return looks_like_grammar(lines_of(buffer)) and FILETYPE or nil
end

---Of a grammar: whether it is named so, or has what only ABNF has, such as `%x20`, `*(a b)` or `=/`.
---@param buffer integer
---@return boolean
function M.is_abnf(buffer)
  return vim.api.nvim_buf_get_name(buffer):lower():match('%.abnf$') ~= nil
    or vim.iter(lines_of(buffer)):any(function(line)
      local body = line:gsub('"[^"]*"', '""'):gsub(';.*', ''):match('^%s*%a[%w_-]*%s*=([^|]*)$') or ''
      return line:match('^%s*[#;]%s*cfg:.*notation=abnf')
        or body:match('^/%s')
        or body:match('%%[xdb][%dA-F]')
        or body:match('[%s(%[]%d*%*%d*[(%["%a]')
    end)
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

---A divider, one of a 4-tuple's sets, or LaTeX's `\begin` or `\end`.
---@param text string
---@return boolean
local function is_frame(text)
  return (text:match('^[=_~+-][=_~+-][=_~+-]+$') or text:match('^{.*}$') or prefix_of(text, { '\\begin{', '\\end{' }))
    ~= nil
end

---@param text string a line without its indent
---@return cfg-lsp.Rule?
local function read_rule(text)
  if is_frame((text:gsub('^{', ''))) then
    return nil
  end
  local head = text:match('^<[^<>]+>') or text:match('^[^%s"\'|<][^%s"|]*') or ''
  -- The arrow may touch the head, as in `S->aSb`.
  for length = vim.startswith(head, '<') and #head or 1, #head do
    -- A treebank's name may end as `S|<VP-.>` does, and LaTeX aligns arrows with `&`.
    local rest = text:sub(length + 1):gsub('^|<%S*>', ''):gsub('^[%s&]*', '')
    local arrow = prefix_of(rest, ARROWS)
    if arrow and not (vim.startswith(arrow, '\\') and rest:match('^[%w_]', #arrow + 1)) then
      return { head = text:sub(1, length), arrow = arrow, body = rest:sub(#arrow + 1) }
    end
  end
  for _, arrow in ipairs({ '::=', '=' }) do
    local spaced_name, body = text:match('^(%a[%w_ -]-)%s*' .. arrow .. '(.*)')
    if spaced_name then
      return { head = spaced_name, arrow = arrow, body = body }
    end
  end
end

---Sorts the lines into rules and others, unless one line gives the verdict.
---@param lines string[]
---@return cfg-lsp.Rule[] rules, string[] others, boolean? verdict
local function read_lines(lines)
  local rules, others = {}, {}
  for _, line in ipairs(lines) do
    local text = vim.trim(line):gsub('^[(%[]?%d+[.):%]]%s*', '')
    if text:match('^[#;]%s*cfg:') or text:match('^%%%s*start%s') then
      return rules, others, true
    elseif #rules == 0 and text:match('^%[[^%]]+%]$') then
      return rules, others, false
    elseif text ~= '' and not prefix_of(text, COMMENT_STARTS) then
      -- The rules of a 4-tuple start after `P = {`.
      local in_set = text:match('^[%w_]+%s*=%s*{%s*(.*)') or text:match('^{%s*(.*)')
      local rule = in_set and read_rule(in_set)
      if not rule or rule.arrow == '=' or rule.arrow == ':' then
        rule = read_rule(text)
      end
      if rule and rule.arrow == ':' and rule.body:gsub('{.*}', ''):match('[%w_] = ') then
        table.insert(others, text) -- `ROM: start = 0, size = 64`
      elseif rule then
        table.insert(rules, rule)
      elseif #rules > 0 and line:match('^[%s|]') then
        rules[#rules].body = rules[#rules].body .. ' ' .. text
      elseif not is_frame(text) then
        table.insert(others, text)
      end
    end
  end
  return rules, others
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
    return rule.body:match('["\']%s+|%s') ~= nil or words:find(' ' .. rule.head .. ' ', 1, true) ~= nil
  end)
  return #used:totable() * 2 >= #rules
end

---Each line is a head and its body. Scripts look so too, but their commands are no arguments.
---@param lines string[]
---@return boolean
local function are_rules_without_arrows(lines)
  local heads, in_bodies, rules, quoted = {}, {}, 0, 0
  for _, line in ipairs(lines) do
    local head, body = line:match('^(%S+)%s+(.+)')
    quoted = quoted + (line:find('"') and 1 or 0)
    if head then
      heads[head], rules = true, rules + 1
      for word in body:gmatch('%S+') do
        in_bodies[word] = true
      end
    end
  end
  local names = vim.tbl_keys(heads)
  local used = vim.tbl_filter(function(name)
    return in_bodies[name]
  end, names)
  return #names >= 3 and #used * 3 >= #names * 2 and quoted * 4 < rules
end

---Lines such as `S a S b`, of which one is recursive.
---@param lines string[]
---@return boolean
local function is_exercise(lines)
  local is_recursive = false
  for _, line in ipairs(lines) do
    local words = vim.split(line, '%s+')
    local has_only_letters = vim.iter(words):all(function(word)
      return vim.fn.strchars(word) == 1 or word == 'eps' or word == 'epsilon'
    end)
    if not (has_only_letters and words[1]:match('^%u$')) then
      return false
    end
    is_recursive = is_recursive or line:find(words[1], 2, true) ~= nil
  end
  return #lines >= 3 and is_recursive
end

---Most lines that are not indented are a name, which some indented line uses.
---@param source string[]
---@return boolean
local function has_head_lines(source)
  local lines = vim.tbl_filter(function(line)
    return line:match('%S') ~= nil and not prefix_of(line, COMMENT_STARTS)
  end, source)
  local heads, words, outer = {}, {}, 0
  for at, line in ipairs(lines) do
    if line:match('^%s') then
      for name in line:gmatch('<[^<>]+>') do
        words[name] = true
      end
      for word in line:gsub('<[^<>]+>', ' '):gmatch("[%w_'-]+") do
        words[word] = true
      end
    else
      local name = vim.trim(line:sub(#(prefix_of(line, { '->', '→', '=>' }) or '') + 1))
      if (name:match('^<[^<>]+>$') or name:match("^[%w_'-]+$")) and (lines[at + 1] or ''):match('^%s') then
        table.insert(heads, name)
      end
      outer = outer + 1
    end
  end
  local used = #vim.tbl_filter(function(head)
    return words[head]
  end, heads)
  return used >= 2 and #heads * 3 >= outer * 2 and (used + 1) * 5 >= #heads * 4
end

---@param lines string[]
---@return boolean
function looks_like_grammar(lines)
  if has_head_lines(lines) then
    return true
  end
  local rules, others, verdict = read_lines(lines)
  if verdict ~= nil then
    return verdict
  end
  local sure = #vim.tbl_filter(function(rule)
    return not DOUBTFUL_ARROWS[rule.arrow]
  end, rules)
  if sure > 0 and sure * 4 >= #rules + #others then
    return true
  elseif #rules > #others then
    return heads_are_used(rules)
  elseif #rules * 4 < #others and (are_rules_without_arrows(others) or is_exercise(others)) then
    return true
  end
  -- Some courses start each rule with `#`.
  local marked, unmarked = read_lines(vim.tbl_map(function(line)
    return (line:gsub('^#%s*', ''))
  end, lines))
  return #rules == 0 and #marked > math.max(2, #unmarked) and heads_are_used(marked)
end

return M
