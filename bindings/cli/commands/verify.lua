local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local folders = require "cli.folder"
local job = require "cli.job"
local lists = require "lua.lists"
local manifest = require "cli.manifest"
local outputs = require "cli.outputs"
local paths = require "lua.paths"
local session = require "lua.session"
local stored = require "cli.stored"
local target = require "cli.target"
local workspace = require "lua.workspace"

---@param name string
---@return string path
---@return boolean is_shipped
local function path_of(name)
  local shipped = name:match("^" .. workspace.shipped_prefix .. "(.*)")
  return paths.join(shipped and paths.home or workspace.current.root, shipped or name), shipped ~= nil
end

---A manifest may be a stranger's, so it grants scripts no more than the folder that it came in.
---@param run private.Manifest
---@param folder string
local function allow_named_files(run, folder)
  local space, request = workspace.current, run.options
  local has_scripts = target.is_inventory(paths.join(space.root, request.paths[1]))
    or not paths.is_bare(request.importer or "none")
  local named = lists.extend(lists.extend({ request.importer }, request.paths), request.factors)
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
  if target.is_inventory(paths.join(space.root, request.paths[1])) then
    local script = paths.join(space.root, request.paths[1])
    if script ~= space.root and paths.folder(script) ~= space.root then
      error("the manifest's inventory is not in its root folder; restore the manifest", 0)
    end
  end
end

---@param path string
---@param shown string
---@return table<string, table> rows by country, year, level and id
local function read_results(path, shown)
  local rows = {}
  ---@param row table
  stored.each_row(path, shown, function(row)
    rows[("%s %s %s %s"):format(row.country, row.year, row.level, row.id)] = row
  end)
  return rows
end

---@param old table<string, table>
---@param new table<string, table>
---@return string[]
local function changed_figures(old, new)
  local changes = {}
  for key in lists.pairs(lists.merge(old, new)) do
    local before, after = old[key] or {}, new[key] or {}
    for _, column in ipairs { "co2_kt", "energy_tj", "carbon_kt", "excluded_carbon_kt", "net_carbon_kt" } do
      local a, b = before[column], after[column]
      if a ~= b then
        changes[#changes + 1] = ("%s: %s was %s, and is now %s"):format(
          key,
          column,
          tonumber(a) and core.digits(a) or "absent",
          tonumber(b) and core.digits(b) or "absent"
        )
        break
      end
    end
  end
  return changes
end

---Runs the inventory again, into a folder that is thrown away.
---@param run private.Manifest
---@return table<string, string> hashes
---@return table<string, table> results
local function run_again(run)
  local running = session.new(target.inventory(run.options))
  local scratch <close> = folders.open(("%s/refcarbon-verify"):format(os.getenv("TMPDIR") or "/tmp"))
  local written = outputs.new(scratch, running, run.options)
  job.visit(running, {}, written)
  if not written:has_results() then
    error("no country and year has a result", 0)
  end
  return written:close(), read_results(scratch.staging .. "/results.csv", "results.csv")
end

---@param run private.Manifest
---@param differences string[]
local function check_inputs(run, differences)
  local space = workspace.current
  for name in lists.pairs(lists.merge(run.inputs, space.hashes)) do
    local path, is_shipped = path_of(name)
    local hash = space.hashes[name] or space:may_read(path) and core.file_sha256(path)
    local how = not run.inputs[name] and "is new"
      or hash and "has changed"
      or (space:may_read(path) or not core.kind_of(path)) and "is missing"
      or "may not be read without --allow-read"
    if hash ~= run.inputs[name] then
      differences[#differences + 1] = ("%s %s %s"):format(is_shipped and "shipped file" or "input", name, how)
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local folder, differences = paths.absolute(given.paths[1]), {}
  local recorded = manifest.read(folder, given.paths[1])
  local root = paths.join(folder, recorded.root)
  local space = target.workspace(core.real_path(root) or root, given)
  space.hashes, space.on_notice = {}, type
  allow_named_files(recorded, folder)
  local ran, hashes, results = pcall(run_again, recorded)
  check_inputs(recorded, differences)

  local is_later = recorded.version ~= core.version
  for name in lists.pairs(lists.merge(recorded.outputs, ran and not is_later and hashes or nil)) do
    local on_disk = recorded.outputs[name] and core.file_sha256(folder .. "/" .. name)
    if on_disk ~= recorded.outputs[name] then
      differences[#differences + 1] = ("output %s %s"):format(
        name,
        on_disk and "has changed since it was written" or "is missing"
      )
    elseif ran and not is_later and hashes[name] ~= recorded.outputs[name] then
      differences[#differences + 1] = ("output %s differs when the inventory is run again"):format(name)
    end
  end
  local can_compare = ran and core.file_sha256(folder .. "/results.csv") == recorded.outputs["results.csv"]
  local figures = can_compare and changed_figures(read_results(folder .. "/results.csv", "results.csv"), results) or {}
  if is_later then
    console.write(
      ("The folder is from refcarbon %s, and this is %s.\n"):format(recorded.version:gsub("%c", "?"), core.version)
    )
  end
  if recorded.failed[1] then
    console.write(("The run had no result for %s.\n"):format(table.concat(recorded.failed, ", "):gsub("%c", "?")))
  end
  if not core.kind_of(root) then
    differences[#differences + 1] = ('the inventory is not at "%s" from this folder; move the two together'):format(
      recorded.root
    )
  elseif not ran then
    differences[#differences + 1] = "the inventory no longer runs: "
      .. tostring(type(hashes) == "table" and hashes.misuse or hashes)
  end
  for _, difference in ipairs(differences) do
    console.write(difference:gsub("[\0-\9\11-\31]", "?"), "\n")
  end
  if #figures > 0 then
    console.write(
      ("%d rows of figures changed:\n  %s\n"):format(#figures, table.concat(figures, "\n  ", 1, math.min(#figures, 20)))
    )
  elseif can_compare and (is_later or #differences > 0) then
    console.write("No figure changed.\n")
  end
  if #differences + #figures > 0 then
    console.tell(("%s is not verified"):format(given.paths[1]))
    return 3
  end
  console.write(
    ("Verified: %d inputs and %d outputs are as the manifest says, and a new run gives the same.\n"):format(
      #lists.keys(recorded.inputs),
      #lists.keys(recorded.outputs)
    )
  )
end

---@type private.Command
return {
  rank = 90,
  summary = "run an output folder's inventory again, and name what differs",
  usage = "DIR [OPTION]...",
  example = "submission-2025",
  options = arguments.limits,
  paths = { least = 1, most = 1 },
  run = run,
}
