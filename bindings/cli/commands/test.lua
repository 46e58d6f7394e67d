local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local inventory = require "lua.inventory"
local lists = require "lua.lists"
local paths = require "lua.paths"
local sandbox = require "lua.sandbox"
local session = require "lua.session"
local strict = require "lua.strict"
local target = require "cli.target"
local views = require "lua.result"
local workspace = require "lua.workspace"

local own_fields = { name = "string", expect = "table?", tolerance = "number?", error = "string?", notice = "string?" }
local figures = { "co2_kt", "energy_tj", "carbon_kt", "excluded_carbon_kt", "net_carbon_kt", "fraction_oxidised" }
local default_tolerance = 1e-6

---Gives each table that a case writes out as text a file name of its own.
---@param value any
---@param label string
---@param folder string
---@return any
local function with_file_names(value, label, folder)
  if type(value) == "string" and value:find("\n") then
    local name = ("(%s)"):format(label)
    workspace.current.inline[paths.join(folder, name)] = value:gsub("\n[ \t]+", "\n")
    return "./" .. name
  elseif type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = with_file_names(item, key == 1 and label or ("%s %s"):format(label, key), folder)
  end
  return copy
end

---@param case table
---@param label string
---@param folder string
---@return rc.Result
local function compute(case, label, folder)
  local spec = lists.merge({ country = "Testland", years = 2020 }, case)
  for field in pairs(own_fields) do
    spec[field] = nil
  end
  local parsed = inventory.parse(with_file_names(spec, label, folder), folder)
  local running, last = session.new(parsed), nil
  ---@param states private.State[]
  running:each_country(function(states)
    for _, state in ipairs(states) do
      workspace.current:settle(state.errors)
      running:announce(state)
      if last then
        error("a case must be for one country and year; give it country = and years =", 0)
      end
      last = views.view(state)
    end
  end)
  return assert(last)
end

---@param result rc.Result
---@param id string
---@return table line
local function line_of(result, id)
  local sum = id == "fossil" and result.total or result.memo[id] or result.groups[id]
  if sum or lists.set(core.groups)[id] then
    return sum or {}
  end
  return result.fuels[result.balance:fuel(id).id] or {}
end

---@param case table
---@param result rc.Result
---@return string[] misses
local function compare(case, result)
  local misses = {}
  for id, wanted in lists.pairs(case.expect or {}) do
    for column, value in lists.pairs(type(wanted) == "table" and next(wanted) and wanted or { co2_kt = wanted }) do
      local got = rawget(line_of(result, id), strict.choose("figure", column, figures)) or 0.0
      if type(value) ~= "number" or math.abs(value) == math.huge then
        error(("the expected %s of %s is not a number; give one"):format(column, id), 0)
      end
      local tolerance = case.tolerance or default_tolerance * math.abs(value)
      local is_near = math.abs(got - value) <= tolerance
      if not is_near then
        misses[#misses + 1] = ("%s %s is %.10g; expected %.10g within %g"):format(id, column, got, value, tolerance)
      end
    end
  end
  return misses
end

---@param case any
---@param label string
---@param folder string
---@return string[] misses
local function try(case, label, folder)
  local space, own, notices = workspace.current, {}, {}
  for field in pairs(own_fields) do
    own[field] = type(case) == "table" and case[field] or nil
  end
  for field in lists.pairs(type(case) == "table" and case or {}) do
    local near = not own_fields[field] and type(field) == "string" and strict.slip(field, lists.keys(own_fields))
    if near then
      return { ('a case has no field "%s"; did you mean "%s"?'):format(field, near) }
    end
  end
  strict.fields(own, own_fields, "a case")
  if not (next(own.expect or {}) or own.error or own.notice) then
    return { "the case expects nothing; give it expect = { fossil = ... }, error = or notice =" }
  end
  space.cache, space.stopped = { countries = space.cache.countries, yardstick = space.cache.yardstick }, nil
  ---@param notice private.Message
  function space.on_notice(notice)
    notices[#notices + 1] = workspace.format(notice)
  end
  local ok, result = pcall(compute, case, label, folder)
  if own.error and not (not ok and tostring(result):find(own.error, 1, true)) then
    return { ('expected an error with "%s"; got %s'):format(own.error, ok and "none" or result) }
  elseif not ok then
    return own.error and {} or { tostring(result) }
  elseif own.notice and not table.concat(notices, "\n"):find(own.notice, 1, true) then
    return lists.extend({ ('expected a notice with "%s"'):format(own.notice) }, notices)
  end
  return compare(case, result)
end

---@param path string
---@param found string[]
---@return string[] found
local function find_files(path, found)
  for _, name in ipairs(paths.list(path)) do
    local below = path .. "/" .. name
    if core.kind_of(below, true) == "folder" then
      find_files(below, found)
    elseif name:find("[._]test%.lua$") then
      found[#found + 1] = below
    end
  end
  return found
end

---@param file string
---@param counts {passed: integer, failed: integer}
local function run_file(file, counts)
  local name, cases = workspace.current:name(file), lists.copy((sandbox.run(file)))
  if type(cases) ~= "table" or #cases == 0 or #cases ~= #lists.keys(cases) then
    error(
      name
        .. ": the file returns no plain list of cases; end it with: return { { name = ..., data = ..., \z
          expect = ... } }",
      0
    )
  end
  for i, case in ipairs(cases) do
    local ok, misses = pcall(try, case, ("%s case %d"):format(paths.base(file), i), paths.folder(file))
    local title = type(case) == "table" and tostring(case.name or i) or tostring(i)
    misses = ok and misses or { tostring(misses) }
    local outcome = #misses == 0 and "passed" or "failed"
    counts[outcome] = counts[outcome] + 1
    console.write(("%s %s: %s\n"):format(#misses == 0 and "ok    " or "FAILED", name, title))
    for _, miss in ipairs(misses) do
      console.write("    ", miss:gsub("\n", "\n    "), "\n")
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local counts = { passed = 0, failed = 0 }
  for _, typed in ipairs(given.paths) do
    local path = paths.absolute(typed)
    local folder = target.folder_of(path)
    -- Cases in a folder of their own test the inventory beside that folder.
    local space = target.workspace(target.is_inventory(paths.folder(folder)) and paths.folder(folder) or folder, given)
    space:allow(space.root)
    local is_folder = space:kind_of(path) == "folder" or paths.base(path) == "inventory.lua"
    local files = is_folder and find_files(folder, {}) or { path }
    if #files == 0 then
      error(('"%s" has no cases; write them in a file whose name ends in .test.lua'):format(typed), 0)
    end
    for _, file in ipairs(files) do
      run_file(file, counts)
    end
  end
  console.write(("%d passed, %d failed\n"):format(counts.passed, counts.failed))
  return counts.failed > 0 and 3 or nil
end

---@type private.Command
return {
  rank = 130,
  summary = "run the cases in files named *.test.lua",
  usage = "FILE-OR-FOLDER... [OPTION]...",
  example = "my-inventory",
  options = arguments.limits,
  paths = { least = 1 },
  run = run,
}
