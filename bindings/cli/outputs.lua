-- What --out writes: the results, the ledger, the reports, and the manifest that lists them.
local core = require "core"
local format = require "cli.format"
local ledger = require "cli.ledger"
local lists = require "lua.lists"
local manifest = require "cli.manifest"
local paths = require "lua.paths"
local reports = require "cli.reports"
local results = require "cli.results"
local workspace = require "lua.workspace"

---@class private.Outputs
---@field folder private.Folder
---@field session private.Session
---@field request private.Request
---@field printers private.Printer[]
---@field reports private.Reports
---@field hashes table<string, string>
local Outputs = {}
Outputs.__index = Outputs

local outputs = {}

---@param folder private.Folder
---@param session private.Session
---@param request private.Request
---@return private.Outputs
function outputs.new(folder, session, request)
  manifest.check_earlier_run(folder)
  local self =
    setmetatable({ folder = folder, session = session, request = request, printers = {}, hashes = {} }, Outputs)
  for i, style in ipairs { "csv", "json" } do
    ---@param ... string
    self.printers[i] = format.printer(style, results.columns, function(...)
      folder:write("results." .. style, ...)
    end)
  end
  folder:write("ledger.csv", format.csv(ledger.columns))
  self.reports = reports.new(self)
  return self
end

---Writes a whole file.
---@param name string
---@param content string
function Outputs:file(name, content)
  if self.folder.files[name] or name == manifest.name or ("/" .. name):find("/%.") then
    error(('cannot write "%s", as the name is taken or hidden; choose another'):format(name), 0)
  end
  self.folder:write(name, content)
  self.hashes[name] = self.folder:close(name)
end

---@param states private.State[] one country's years
function Outputs:country(states)
  for _, state in ipairs(states) do
    for _, printer in ipairs(self.printers) do
      results.print(printer, state)
    end
    for _, row in ipairs(ledger.rows(state)) do
      self.folder:write("ledger.csv", format.csv(ledger.columns, row))
    end
  end
  self.reports:country(states)
end

---Ends every file but the manifest.
---@return table<string, string> hashes by name
function Outputs:close()
  self.reports:close()
  self.printers[2]:finish()
  for _, name in ipairs(lists.keys(self.folder.files)) do
    self.hashes[name] = self.folder:close(name)
  end
  return self.hashes
end

---@return boolean
function Outputs:has_results()
  return self.printers[1].count > 0
end

function Outputs:finish()
  local space, folder = workspace.current, self.folder
  local hashes = self:close()
  folder:write(
    manifest.name,
    manifest.text {
      root = paths.relative(space.root, folder.path),
      options = self.request,
      inputs = space.hashes,
      outputs = hashes,
      failed = self.session.failed,
    }
  )
  -- An earlier run's files go, unless the user has changed them since.
  local ok, earlier = pcall(manifest.read, folder.path)
  folder.stale[manifest.name] = ok or nil
  for name, hash in pairs(ok and earlier.outputs or {}) do
    local path = folder.path .. "/" .. name
    folder.stale[name] = core.real_path(path) == path
        and core.file_sha256(path) == hash
        and not space.hashes[space:name(path)]
      or nil
  end
end

return outputs
