local editor = require('editor')
local test, equal = editor.test, editor.equal

---@param path string
---@return boolean
local function is_claimed(path)
  editor.edit(path)
  return vim.bo.filetype == 'cfg-grammar'
end

test('grammars are claimed and other .cfg files are not', function()
  local cases = vim.json.decode(table.concat(vim.fn.readfile(editor.root .. '/tests/editors/detection.json')))
  for name, text in pairs(cases.grammars) do
    assert(is_claimed(editor.file('a.cfg', text)) and vim.bo.commentstring == '# %s', name)
  end
  for name, text in pairs(cases.abnf) do
    assert(is_claimed(editor.file('a.cfg', text)) and vim.bo.commentstring == '; %s', name)
  end
  for name, text in pairs(vim.tbl_extend('error', cases.others, cases.unclaimed)) do
    assert(not is_claimed(editor.file('a.cfg', text)), name)
  end
end)

test('the extensions of grammars are claimed whatever the text', function()
  for extension, comment in pairs({ abnf = ';', bnf = '#', ebnf = '#', gbnf = '#', pcfg = '#' }) do
    assert(is_claimed(editor.file('a.' .. extension, '\n')), extension)
    equal(vim.bo.commentstring, comment .. ' %s')
  end
end)

test('an INI file keeps the filetype that Neovim gives it', function()
  editor.edit(editor.file('tool.cfg', '[metadata]\nname = demo\n'))
  equal(vim.bo.filetype, 'cfg')
  equal(vim.lsp.get_clients({ bufnr = 0 }), {})
end)

test('real grammars are claimed and real settings are not', function()
  local corpus = vim.env.CFG_CORPUS
  if not corpus then
    return 'CFG_CORPUS is not set'
  end
  local checked = 0
  local rows = vim.list_extend(vim.fn.readfile(corpus .. '/expected.tsv'), vim.fn.readfile(corpus .. '/everyday.tsv'))
  for _, row in ipairs(rows) do
    local file, expected = row:match('^([^\t]+)\t([^\t]+)')
    if expected == 'read' or expected == 'not-a-grammar' then
      local buffer = vim.api.nvim_create_buf(false, true)
      vim.api.nvim_set_current_buf(buffer)
      vim.cmd('silent read ++edit ' .. vim.fn.fnameescape(corpus .. '/' .. file))
      local claimed = vim.filetype.match({ buf = buffer, filename = 'a.cfg' }) == 'cfg-grammar'
      assert(claimed == (expected == 'read'), file)
      checked = checked + 1
    end
  end
  assert(checked > 0)
end)

test('a new file is claimed once, when it looks like a grammar', function()
  assert(not is_claimed(editor.file('new.cfg')))
  editor.type('iS -> a | A<Esc>')
  vim.cmd('doautocmd TextChanged') -- A script never idles, which is when Neovim sends it.
  equal(vim.bo.filetype, 'cfg-grammar')
  editor.client()

  vim.bo.filetype = 'cfg'
  editor.type('oA -> b<Esc>')
  vim.cmd('doautocmd TextChanged')
  equal(vim.bo.filetype, 'cfg')
end)
