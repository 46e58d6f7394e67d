-- Writes what the workers make for --out: results, emissions, ledger and reports, and the manifest that lists them.
local Printer = require "lua.output.printer"
local core = require "core"
local emissions = require "lua.api.emissions"
local format = require "lua.output.format"
local ledger = require "lua.output.ledger"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local reports = require "lua.output.reports"
local results = require "lua.output.results"

---@class private.OutputSettings what a worker needs to know
---@field folders table<string, string> by country, in a run over several
---@field scratch string

---@class private.Outputs
---@field folder private.Folder
---@field run private.Run
---@field settings private.OutputSettings
---@field printers table<string, private.Printer> by format
---@field summaries rc.Summary[]
---@field hashes table<string, string>
local Outputs = {}
Outputs.__index = Outputs

local devices = lists.set { "con", "prn", "aux", "nul" } -- no folder on Windows has these names

---A folder's name that every system takes, and tells from the others.
---@param label string
---@param taken table<string, true>
---@return string
local function folder_for(label, taken)
  local stem = label:gsub("%W+", "-"):sub(1, 40):gsub("^%-", ""):gsub("%-$", "")
  if stem == "" or devices[stem:lower()] or stem:lower():find("^com%d$") or stem:lower():find("^lpt%d$") then
    stem = ("country-" .. stem):gsub("%-$", "")
  end
  local name, count = stem, 1
  while taken[name:lower()] do
    count = count + 1
    name = stem .. "-" .. count
  end
  taken[name:lower()] = true
  return name
end

---@param codes string[]
---@return table<string, string> by country; empty for just one
function Outputs.folders(codes)
  local folders, taken = {}, {}
  for _, code in ipairs(codes[2] and codes or {}) do
    folders[code] = folder_for(code, taken)
  end
  return folders
end

---@param folder private.Folder
---@param run private.Run
---@return private.Outputs
function Outputs.new(folder, run)
  manifest.check_earlier_run(folder)
  local settings, printers = { folders = Outputs.folders(run.plan.codes), scratch = folder.staging }, {}
  for _, style in ipairs { "csv", "json" } do
    ---@param ... string
    printers[style] = Printer.new(style, results.columns, function(...)
      folder:write("results." .. style, ...)
    end)
  end
  folder:write("ledger.csv", format.csv_header(ledger.columns))
  folder:write("emissions.csv", format.csv_header(emissions.columns))
  local self = { folder = folder, run = run, settings = settings, printers = printers, summaries = {}, hashes = {} }
  return setmetatable(self, Outputs)
end

---@param self private.Outputs
---@param files private.File[]
local function write_files(self, files)
  for _, file in ipairs(files) do
    if self.folder.files[file.name] or file.name == manifest.name or ("/" .. file.name):find("/%.") then
      error(('cannot write "%s", as the name is taken or hidden; choose another'):format(file.name), 0)
    end
    self.folder:write(file.name, self.folder:check(file.content, file.problem))
    self.hashes[file.name] = self.folder:close(file.name)
  end
end

---@param written private.Written
function Outputs:add(written)
  self.printers.csv:print_all(written.csv)
  self.printers.json:print_all(written.json)
  for i, lines in ipairs(written.ledger or {}) do
    self.folder:write("ledger.csv", lines)
    self.folder:write("emissions.csv", written.emissions[i])
  end
  write_files(self, written.files)
  lists.extend(self.summaries, { written.summary })
end

---@return boolean
function Outputs:has_results()
  return self.printers.csv.count > 0
end

---Ends every file but the manifest.
---@return table<string, string> hashes by name
function Outputs:close()
  if self.summaries[1] then
    write_files(self, reports.index(self.run, self.settings, self.summaries))
  end
  self.printers.json:finish()
  for _, name in ipairs(lists.keys(self.folder.files)) do
    self.hashes[name] = self.folder:close(name)
  end
  return self.hashes
end

---Puts an output folder in place, unless that would replace a file that has been read.
---@param context private.Context
---@param folder private.Folder
function Outputs.commit(context, folder)
  ---@param path string
  ---@return boolean
  local function is_input(path)
    return context.usage.files[context.space:name(core.spelling(path))] ~= nil
  end
  context:tell_or_raise(folder:commit(is_input))
end

function Outputs:finish()
  local plan, folder, hashes = self.run.plan, self.folder, self:close()
  local space, inputs = plan.context.space, plan.context.usage.files
  local root, failed = paths.relative(space.root, folder.path), self.run.failed
  folder:write(
    manifest.name,
    manifest.text { root = root, options = plan.inventory.request, inputs = inputs, outputs = hashes, failed = failed }
  )
  -- An earlier run's files go, unless the user has changed them since.
  local has_earlier, earlier = pcall(manifest.read, folder.path)
  if has_earlier then
    folder.stale[manifest.name] = true
    for name, hash in pairs(earlier.outputs) do
      local path = folder.path .. "/" .. name
      if core.real_path(path) == path and core.file_sha256(path) == hash and not inputs[space:name(path)] then
        folder.stale[name] = true
      end
    end
  end
  Outputs.commit(plan.context, folder)
end

return Outputs
