-- What a user does in game.bgl, through Neovim's own client.

local PATIENCE = 60000

---@param count integer
local function await_diagnostics(count)
  local arrived = vim.wait(PATIENCE, function() return #vim.diagnostic.get(0) == count end)
  assert(arrived, "the diagnostics did not arrive")
end

---@param method string
---@param extra table
---@return table
local function ask(method, extra)
  local params = vim.tbl_extend("error", vim.lsp.util.make_position_params(0, "utf-16"), extra)
  local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))
  return assert(response.result, method)
end

await_diagnostics(1)
local mistake = vim.diagnostic.get(0)[1]
assert(vim.fn.getline(3):sub(mistake.col + 1, mistake.end_col) == "!=", vim.inspect(mistake))

vim.api.nvim_win_set_cursor(0, { 3, mistake.col - 2 })
local range = vim.lsp.util.make_range_params(0, "utf-16").range
local fixes = ask("codeAction", { range = range, context = { diagnostics = {} } })
vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
await_diagnostics(0)

assert(ask("hover", {}).contents.value:find("n : Int"))
vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "size" }), "utf-16")
local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
format({ timeout_ms = PATIENCE }, PATIENCE)
vim.cmd("wq")
