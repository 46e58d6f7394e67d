-- A national energy balance: products along one side, items such as imports along the other, a sheet a year.
-- A mapping table says what each label means; docs/workbooks.md describes it.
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
  lacks = "string|table?",
  keep_coke = "boolean?",
}

---@param file rc.File
---@param options table
---@return {sheet: rc.Sheet, year: integer?}[]
local function sheets_of(file, options)
  local chosen, has_years = {}, false
  for _, name in ipairs(options.sheet and {} or file.sheets) do
    local year = tonumber(name:match("^%s*([12]%d%d%d)%s*$"))
    has_years = has_years or year ~= nil
    if year and year == (options.year or year) then
      chosen[#chosen + 1] = { sheet = file:sheet(name), year = year }
    end
  end
  if has_years then
    return chosen
  elseif #file.sheets > 1 and not options.sheet then
    local names = table.concat(file.sheets, ", ")
    error(("%s: no sheet is named by a year; choose the balance with --sheet (%s)"):format(file.name, names), 0)
  end
  local sheet = file:sheet(options.sheet)
  local year, second = (#file.sheets > 0 and sheet.name or ""):match("%f[%d]([12]%d%d%d)%f[%D]%D*(%d?)")
  return { { sheet = sheet, year = second == "" and tonumber(year) or options.year } }
end

---@param file rc.File
---@param out rc.Out
---@param given table the user's options
---@param setup? table those of an importer built on this one; the user's mapping is laid over its own
local function read(file, out, given, setup)
  local options, fixed = rc.options(given, shape), rc.options(setup or {}, shape)
  local mapping = require("./matrix/mapping").new()
  for _, source in ipairs { fixed.mapping or {}, options.mapping } do
    mapping:add(type(source) == "string" and rc.read(source) or source)
  end
  for name, value in pairs(fixed) do
    options[name] = value
  end
  local missing = not options.mapping and "--option mapping=FILE"
    or not options.country and "--country"
    or not options.unit and "--unit"
  if missing then
    error(("%s: the matrix importer needs %s, or the same in the inventory"):format(file.name, missing), 0)
  elseif not out:wants(options.country) then
    return
  end
  local told, history = {}, {}
  for _, chosen in ipairs(sheets_of(file, options)) do
    if not chosen.year then
      error(("%s: no sheet's name gives the year; give it with --year"):format(file.name), 0)
    end
    require("./matrix/balance")(require("./matrix/grid")(chosen.sheet, mapping), {
      out = out,
      mapping = mapping,
      country = options.country,
      year = chosen.year,
      unit = options.unit,
      basis = options.basis,
      lacks = options.lacks,
      keep_coke = options.keep_coke,
      told = told,
      history = history,
    })
  end
  require("./lib/partial").judge(out, history)
end

return { read = read }
