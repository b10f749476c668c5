-- The :Cfg command.
local server = require('cfg-lsp.server')
local window = require('cfg-lsp.window')

local M = {}

---@class cfg-lsp.Subcommand
---@field run fun(argument: string) takes the rest of the command line, trimmed
---@field complete? fun(earlier: string[], lead: string): string[]

---@type table<string, cfg-lsp.Subcommand>
local subcommands = {}

---@param line string what follows `:Cfg`
function M.run(line)
  local name, argument = line:match('^%s*(%S*)%s*(.-)%s*$')
  local subcommand = subcommands[name == '' and 'explain' or name]
  if subcommand then
    subcommand.run(argument)
  else
    local names = table.concat(M.complete('', 'Cfg '), ', ')
    server.say(("There is no subcommand '%s'. There are: %s"):format(name, names), vim.log.levels.ERROR)
  end
end

---@param lead string the word being completed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local earlier = vim.split(line:sub(1, #line - #lead):match('Cfg%s+(.*)') or '', '%s+', { trimempty = true })
  local candidates = {}
  if #earlier == 0 then
    candidates = vim.fn.sort(vim.tbl_keys(subcommands))
  elseif vim.tbl_get(subcommands, earlier[1], 'complete') then
    candidates = subcommands[earlier[1]].complete(vim.list_slice(earlier, 2), lead)
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

local REWRITE_OPTIONS = { textbook = { method = 'textbook' }, ['drop-weights'] = { dropWeights = true } }

-- The value is the filetype of the result.
local EXPORT_FORMATS = {
  abnf = 'cfg-grammar',
  bison = 'yacc',
  bnf = 'cfg-grammar',
  compact = 'cfg-grammar',
  dot = 'dot',
  gbnf = 'cfg-grammar',
  jflap = 'xml',
  json = 'json',
  latex = 'tex',
  nltk = 'cfg-grammar',
  pda = 'xml',
  quoted = 'cfg-grammar',
  railroad = 'svg',
  spaced = 'cfg-grammar',
}

---@class cfg-lsp.Kind
---@field name string
---@field title string

---@type cfg-lsp.Kind[]
local TABLES = {
  { name = 'first-follow', title = 'FIRST and FOLLOW' },
  { name = 'll1', title = 'LL(1)' },
  { name = 'lr0', title = 'LR(0)' },
  { name = 'slr1', title = 'SLR(1)' },
  { name = 'lalr1', title = 'LALR(1)' },
  { name = 'lr1', title = 'LR(1)' },
}

local TABLE_FORMATS = { 'text', 'markdown', 'dot', 'json' }

local TRACES = { 'll1', 'lr0', 'slr1', 'lalr1', 'lr1', 'cyk' }

---@param usage string
local function show_usage(usage)
  server.say('Usage: :Cfg ' .. usage, vim.log.levels.ERROR)
end

---@param answer { text: string }
local function show_text(answer)
  window.show(answer.text)
end

---@param answer { markdown: string }
local function show_markdown(answer)
  window.show(answer.markdown, 'markdown')
end

---@return { form: string, title: string }[]
local function rewrites()
  return server.ask_now('cfg-lsp/rewrites', vim.empty_dict())
end

---A subcommand that takes a form and options, and offers a menu when the form is left out.
---@param options string[] keys of REWRITE_OPTIONS
---@param run fun(params: table)
---@return cfg-lsp.Subcommand
local function taking_form(options, run)
  return {
    run = function(argument)
      local words = vim.split(argument, '%s+', { trimempty = true })
      local params = { form = table.remove(words, 1) }
      for _, word in ipairs(words) do
        if not vim.list_contains(options, word) then
          local message = "There is no option '%s'. There are: %s"
          return server.say(message:format(word, table.concat(options, ', ')), vim.log.levels.ERROR)
        end
        params = vim.tbl_extend('force', params, REWRITE_OPTIONS[word])
      end
      if params.form then
        return run(params)
      end
      server.ask('rewrites', {}, function(choices)
        vim.ui.select(choices, {
          prompt = 'Rewrite',
          format_item = function(choice)
            return choice.title
          end,
        }, function(choice)
          if choice then
            run({ form = choice.form })
          end
        end)
      end)
    end,
    complete = function(earlier)
      return #earlier > 0 and options
        or vim.tbl_map(function(rewrite)
          return rewrite.form
        end, rewrites())
    end,
  }
end

---Asks for a rewrite, and hands it on with the function that applies it.
---@param params table
---@param on_rewrite fun(rewrite: table, apply: fun(), buffer: integer)
local function ask_rewrite(params, on_rewrite)
  local asked_at = vim.b.changedtick
  server.ask('rewrite', params, function(rewrite, context)
    if #rewrite.edits == 0 then
      return server.say('Nothing to change: the grammar is already in that form.')
    end
    on_rewrite(rewrite, function()
      if not vim.api.nvim_buf_is_loaded(context.buffer) or vim.b[context.buffer].changedtick ~= asked_at then
        return server.say('The grammar has changed since, so the rewrite was not applied.', vim.log.levels.WARN)
      end
      vim.lsp.util.apply_text_edits(rewrite.edits, context.buffer, context.encoding)
      server.say(rewrite.title)
    end, context.buffer)
  end)
end

---A subcommand that takes an optional count.
---@param method string
---@param field string the request's name for the count
---@param usage string
---@return cfg-lsp.Subcommand
local function taking_count(method, field, usage)
  return {
    run = function(argument)
      if not argument:match('^%d*$') then
        return show_usage(usage)
      end
      server.ask(method, { [field] = tonumber(argument) }, show_text)
    end,
  }
end

---Reads through a buffer, so that the file is decoded as it would be for editing.
---@param path string
---@return string
local function read_text(path)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd('silent noautocmd keepalt read ++edit ' .. vim.fn.fnameescape(path))
  end)
  local lines = vim.api.nvim_buf_get_lines(buffer, 1, -1, false)
  vim.api.nvim_buf_delete(buffer, { force = true })
  return table.concat(lines, '\n') .. '\n'
end

subcommands.rewrite = taking_form({ 'textbook', 'drop-weights' }, function(params)
  ask_rewrite(params, function(_, apply)
    apply()
  end)
end)

subcommands.preview = taking_form({ 'textbook', 'drop-weights' }, function(params)
  ask_rewrite(params, function(rewrite, apply, buffer)
    window.preview(buffer, rewrite, apply)
  end)
end)

subcommands.steps = taking_form({ 'textbook' }, function(params)
  server.ask('steps', params, show_markdown)
end)

subcommands.explain = {
  run = function(symbol)
    server.ask('explain', { symbol = symbol ~= '' and symbol or nil }, show_markdown)
  end,
  complete = function()
    local params = { textDocument = vim.lsp.util.make_text_document_params(0) }
    return vim.fn.uniq(vim.fn.sort(vim.tbl_map(function(symbol)
      return symbol.name
    end, server.ask_now('textDocument/documentSymbol', params))))
  end,
}

subcommands.parse = {
  run = function(word)
    server.ask('parse', { word = word }, show_text)
  end,
}

subcommands.trace = {
  run = function(argument)
    local kind, word = argument:match('^(%S*)%s*(.*)$')
    if kind == '' then
      return show_usage(('trace %s [WORD]'):format(table.concat(TRACES, '|')))
    end
    server.ask('parse', { word = word, trace = kind }, show_text)
  end,
  complete = function(earlier)
    return #earlier == 0 and TRACES or {}
  end,
}

---@param kind string
---@param format string
local function show_table(kind, format)
  server.ask('table', { kind = kind, format = format }, function(answer)
    window.show(answer.text, format ~= 'text' and format or nil, true)
  end)
end

subcommands.table = {
  run = function(argument)
    local words = vim.split(argument, '%s+', { trimempty = true })
    local format = vim.list_contains(TABLE_FORMATS, words[#words]) and table.remove(words) or 'text'
    if #words > 1 then
      return show_usage(('table [KIND] [%s]'):format(table.concat(TABLE_FORMATS, '|')))
    elseif words[1] then
      return show_table(words[1], format)
    end
    vim.ui.select(TABLES, {
      prompt = 'Table',
      format_item = function(kind)
        return kind.title
      end,
    }, function(kind)
      if kind then
        show_table(kind.name, format)
      end
    end)
  end,
  complete = function(earlier)
    if #earlier > 0 then
      return #earlier == 1 and TABLE_FORMATS or {}
    end
    return vim.tbl_map(function(kind)
      return kind.name
    end, TABLES)
  end,
}

subcommands.generate = taking_count('generate', 'limit', 'generate [HOW-MANY]')

subcommands.ambiguity = taking_count('ambiguity', 'maxLength', 'ambiguity [MAX-LENGTH]')

subcommands.compare = {
  run = function(file)
    local path = file == '' and vim.api.nvim_buf_get_name(0) or vim.fs.normalize(file)
    if vim.fn.filereadable(path) == 0 then
      local problem = file == '' and 'This grammar has not been saved yet.' or ('Cannot read %s.'):format(file)
      return server.say(problem, vim.log.levels.ERROR)
    end
    local name = file == '' and 'the saved version' or file
    local uri = vim.uri_from_fname(vim.fs.abspath(path))
    server.ask('compare', { otherText = read_text(path), otherName = name, otherUri = uri }, show_text)
  end,
  complete = function(_, lead)
    return vim.fn.getcompletion(lead, 'file')
  end,
}

subcommands.export = {
  run = function(format)
    if format == '' then
      return show_usage('export ' .. table.concat(subcommands.export.complete({}, ''), '|'))
    end
    server.ask('export', { to = format }, function(answer)
      window.show(answer.text, EXPORT_FORMATS[format])
      if #answer.remarks > 0 then
        server.say(table.concat(answer.remarks, '\n'), vim.log.levels.WARN)
      end
    end)
  end,
  complete = function(earlier)
    return #earlier == 0 and vim.fn.sort(vim.tbl_keys(EXPORT_FORMATS)) or {}
  end,
}

subcommands.cancel = { run = server.cancel }

subcommands.restart = { run = server.restart }

return M
