-- A national energy balance. Its products, items such as imports, and years may each run down, across or over the
-- sheets. A mapping table says what each label means; docs/workbooks.md describes it.
--
--   refcarbon run balance.xlsx --importer matrix --option mapping=mapping.csv --country XYZ --unit ktoe
--
-- It recognises no file itself. ireland.lua is an importer built on it that does.
local rc = require "refcarbon"

local shape = {
  mapping = "string|table?",
  country = "string?",
  year = "number?",
  unit = "string?",
  basis = "string?",
  sheet = "string?",
  decimal = "string?",
  empty = "string?",
  lacks = "string|table?",
  keep_coke = "boolean?",
}

---@param sources (string|table)[] each lies over those before it
---@return matrix.Mapping
local function read_mapping(sources)
  local mapping = require("./matrix/mapping").new()
  for _, source in ipairs(sources) do
    local rows = type(source) == "string" and rc.read(source) or source
    mapping:add(rows --[[@as table]])
  end
  return mapping
end

---@param file rc.File
---@param what string
local function ask_for(file, what)
  file:ask { asks = what }
  local option = what == "mapping" and "option mapping=FILE" or what
  error(("%s: the matrix importer needs --%s, or the same in the inventory"):format(file.name, option), 0)
end

---@param file rc.File
---@param out rc.Out
---@param given table the user's options
---@param setup? table those of an importer built on this one; the user's mapping is laid over its own
---@return integer[] years those that were read
local function read(file, out, given, setup)
  local options, fixed = rc.options(given, shape), rc.options(setup or {}, shape)
  local mapping = read_mapping { fixed.mapping or {}, options.mapping }
  for name, value in pairs(fixed) do
    options[name] = value
  end
  if not options.mapping then
    ask_for(file, "mapping")
  elseif options.country and not out:wants(options.country) then
    return {}
  end
  mapping:refuse_marks(file)
  options.only_year = not out:needs_other_years() and options.year or nil
  local tables, left_out = require("./matrix/tables").find(file, mapping, options)
  for _, part in ipairs(left_out) do
    out:notice { kind = "sheet_left_out", place = part.place, text = part.text }
  end
  local told, history, years = {}, {}, {}
  for _, found in ipairs(tables) do
    local job = {
      out = out,
      mapping = mapping,
      country = found.country or ask_for(file, "country"),
      year = found.year or options.year,
      unit = options.unit or found.unit or ask_for(file, "unit"),
      basis = options.basis or found.basis,
      lacks = options.lacks,
      keep_coke = options.keep_coke,
      told = told,
      history = history,
    }
    if not job.year then
      file:ask { asks = "year" }
      error(("%s: no sheet's name gives the year; give it with --year"):format(file.name), 0)
    elseif out:wants(job.country) and (job.year == (options.only_year or job.year) or not found.grid.cells) then
      require("./matrix/balance")(found.grid, job)
      years[#years + 1] = job.year
    end
  end
  require("./lib/partial").judge(out, history)
  return years
end

return { read = read }
