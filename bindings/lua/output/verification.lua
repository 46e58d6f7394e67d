-- Sets an output folder and its manifest beside a new run.
local core = require "core"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local requests = require "lua.load.request"
local stored = require "lua.output.stored"
local workspace = require "lua.sandbox.workspace"

local verification = {}

---A manifest may be a stranger's, so it grants scripts no more than the folder that it came in.
---@param space private.Workspace
---@param run private.Manifest
---@param folder string
function verification.allow_named_files(space, run, folder)
  local request = run.options
  local has_scripts = requests.is_inventory(paths.join(space.root, request.paths[1]))
    or not paths.is_bare(request.importer or "none")
  local named = lists.join({ request.importer }, request.paths, request.factors, request.replace)
  for _, name in ipairs { "grouping", "other_sectors" } do
    lists.extend(named, { (request.key_categories or {})[name] })
  end
  for _, step in ipairs(request.adjust or {}) do
    has_scripts = has_scripts or not paths.is_bare(step.script)
    named[#named + 1] = step.script
    for _, value in pairs(step.options or {}) do
      named[#named + 1] = value
    end
  end
  for _, value in pairs(request.option or {}) do
    named[#named + 1] = value
  end
  for _, name in ipairs(named) do
    local path = name == "-" and name or type(name) == "string" and name:find("^%./") and paths.join(space.root, name)
    local real = path and core.kind_of(path) ~= "stream" and core.real_path(path)
    if path == "-" or real and (not has_scripts or paths.is_within(real, paths.folder(folder))) then
      space:allow(path --[[@as string]])
    end
  end
  if requests.is_inventory(paths.join(space.root, request.paths[1])) then
    local script = paths.join(space.root, request.paths[1])
    if script ~= space.root and paths.folder(script) ~= space.root then
      error("the manifest's inventory is not in its root folder; restore the manifest", 0)
    end
  end
end

---@param context private.Context that of the new run
---@param recorded private.Manifest
---@return string[]
function verification.changed_inputs(context, recorded)
  local space, read, differences = context.space, context.usage.files, {}
  for name in lists.pairs(lists.merge(recorded.inputs, read)) do
    local shipped = name:match("^" .. workspace.shipped_prefix .. "(.*)")
    local path = paths.join(shipped and paths.home or space.root, shipped or name)
    local hash = read[name] or space:may_read(path) and core.file_sha256(path)
    local how = not recorded.inputs[name] and "is new"
      or hash and "has changed"
      or (space:may_read(path) or not core.kind_of(path)) and "is missing"
      or "may not be read without --allow-read"
    if hash ~= recorded.inputs[name] then
      differences[#differences + 1] = ("%s %s %s"):format(shipped and "shipped file" or "input", name, how)
    end
  end
  return differences
end

---@param folder string
---@param recorded private.Manifest
---@param hashes? table<string, string> of the new run's files, if they should be the same
---@return string[]
function verification.changed_outputs(folder, recorded, hashes)
  local differences = {}
  for name in lists.pairs(lists.merge(recorded.outputs, hashes)) do
    local on_disk = recorded.outputs[name] and core.file_sha256(folder .. "/" .. name)
    if on_disk ~= recorded.outputs[name] then
      local how = on_disk and "has changed since it was written" or "is missing"
      differences[#differences + 1] = ("output %s %s"):format(name, how)
    elseif hashes and hashes[name] ~= recorded.outputs[name] then
      differences[#differences + 1] = ("output %s differs when the inventory is run again"):format(name)
    end
  end
  return differences
end

---The tables of figures: the columns that name a row, and those that must stay the same.
local tables_of_figures = {
  ["results.csv"] = {
    names = { "level", "id" },
    figures = { "co2_kt", "energy_tj", "carbon_kt", "excluded_carbon_kt", "net_carbon_kt" },
  },
  ["emissions.csv"] = { names = { "category", "level", "id", "technology", "gas" }, figures = { "emissions_kt" } },
}

---@param index private.StoredTable
---@param country string
---@param year integer
---@param columns string[]
---@return table<string, table> by country, year and those columns
local function rows_by_name(index, country, year, columns)
  local rows = {}
  for _, row in ipairs(stored.rows(index, country, year)) do
    local words = { country, year }
    for _, column in ipairs(columns) do
      words[#words + 1] = row[column]
    end
    rows[table.concat(words, " ")] = row
  end
  return rows
end

---@param before table
---@param after table
---@param columns string[]
---@return string?
local function first_change(before, after, columns)
  for _, column in ipairs(columns) do
    local a, b = before[column], after[column]
    if a ~= b then
      local old, new = tonumber(a) and core.digits(a) or "absent", tonumber(b) and core.digits(b) or "absent"
      return ("%s was %s, and is now %s"):format(column, old, new)
    end
  end
end

---@param changes string[] takes them
---@param old private.StoredTable
---@param new private.StoredTable
---@param columns {names: string[], figures: string[]}
local function add_changes(changes, old, new, columns)
  for _, each in ipairs(stored.countries_and_years(old.blocks, new.blocks)) do
    for _, year in ipairs(each.years) do
      local before = rows_by_name(old, each.country, year, columns.names)
      local after = rows_by_name(new, each.country, year, columns.names)
      for key in lists.pairs(lists.merge(before, after)) do
        local change = first_change(before[key] or {}, after[key] or {}, columns.figures)
        if change then
          changes[#changes + 1] = key .. ": " .. change
        end
      end
    end
  end
end

---A folder of 0.2.0 or before has no emissions.csv.
---@param old_folder string
---@param recorded private.Manifest
---@param new_folder string
---@param hashes table<string, string> of the new folder's files
---@return string[]? changes nil if a table is no longer as it was written
function verification.changed_figures(old_folder, recorded, new_folder, hashes)
  local changes = {}
  for _, name in ipairs { "results.csv", recorded.outputs["emissions.csv"] and "emissions.csv" } do
    local old, new = old_folder .. "/" .. name, new_folder .. "/" .. name
    if core.file_sha256(old) ~= recorded.outputs[name] then
      return nil
    elseif hashes[name] ~= recorded.outputs[name] then
      add_changes(changes, stored.index(old, name), stored.index(new, name), tables_of_figures[name])
    end
  end
  return changes
end

return verification
