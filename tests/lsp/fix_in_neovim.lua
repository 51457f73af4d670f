-- Opens broken.s, sees the error, applies its fix and sees it clear. It prints what it saw.
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function main()
  vim.cmd('edit broken.s')
  local id = vim.lsp.start_client({
    cmd = { vim.env.NIBPROOF, 'lsp' },
    root_dir = vim.fn.getcwd(),
    flags = { debounce_text_changes = 0 },
  })
  vim.lsp.buf_attach_client(0, id)
  assert(vim.wait(20000, function() return #errors() > 0 end), 'no error came')
  local found = errors()[1]
  io.stdout:write(('line %d: %s\n'):format(found.lnum + 1, found.code))

  local place = { line = found.lnum, character = found.col }
  local answers = vim.lsp.buf_request_sync(0, 'textDocument/codeAction', {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    range = { start = place, ['end'] = place },
    context = { diagnostics = {} },
  }, 20000)
  vim.lsp.util.apply_workspace_edit(answers[id].result[1].edit, 'utf-16')
  assert(vim.wait(20000, function() return #errors() == 0 end), 'the error stayed')
  vim.cmd('write mended.s')
  io.stdout:write('clear\n')
end

local ok, problem = pcall(main)
io.stdout:write(ok and '' or problem)
vim.cmd(ok and 'qall!' or 'cquit')
