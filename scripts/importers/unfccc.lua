-- A UNFCCC workbook in the CRF or CRT layout: one country and year, with its own fuels and factors.
--
-- unfccc.csv lists the rows of Table 1.A(b) in order. A row's `role` is "standard" where its fuel is one of
-- the IPCC sets, "collective" where it is not, and "parent" where a country may put rows of its own below it.
-- `includes` names the other fuels of the shipped sets that belong in the row.
local rc = require "refcarbon"

---The sheets that the formulas of a workbook of our own draw on.
local our_workings =
  { Sources = true, Inputs = true, Factors = true, Adjustments = true, Calculation = true, Uncertainty = true }

---@param file rc.File
---@return boolean
local function recognise(file)
  local has_title = false
  for _, name in ipairs(file.sheets) do
    local key = name:lower():gsub("%W", "")
    if key == "table1ab" or key == "table1aas1" then
      return true
    elseif key == "table1" or key == "table1s1" then -- a name that any workbook may have
      local title = file:peek(name):row(1)
      has_title = rc.key(title[1] .. title[2]):find("^table1sectoralreportforenergy") ~= nil
    end
  end
  return has_title
end

---The form's other sheets hold other sectors and summaries. A sheet that a user adds is not one of them.
---@param name string
---@return boolean
local function is_of_the_form(name)
  for _, start in ipairs { "table", "summary", "4%(kp", "nir", "accounting", "flex", "index", "abbreviations" } do
    if name:lower():find("^%s*" .. start) then
      return true
    end
  end
  return false
end

---@param file rc.File
local function ignore_other_sheets(file)
  local has = {}
  for _, name in ipairs(file.sheets) do
    has[name] = true
  end
  for _, name in ipairs(file.sheets) do
    if is_of_the_form(name) or has.Inputs and has.Factors and our_workings[name] then
      file:ignore(name)
    end
  end
end

---@param file rc.File
---@param out rc.Out
---@param given table
local function read(file, out, given)
  local options = rc.options(given, {
    mapping = "string?",
    country = "string?",
    year = "number?",
    unit = "string?",
    sheet = "string?",
    decimal = "string?",
    basis = "string?",
  })
  local book = require("./unfccc/book").open(file, out, options)
  ignore_other_sheets(file)
  if not out:wants(book.country) then
    return
  end
  require("./unfccc/reference")(book, out)
  if book:has_first_layout() then
    require("./unfccc/sectoral")(book, out)
    return
  end
  local tree = require("./unfccc/rows")(book)
  require("./unfccc/methods")(book, tree)
  local sources = require("./unfccc/emissions")(book, tree)
  require("./unfccc/sectoral")(book, out)
  require("./unfccc/totals")(book, tree, sources)
  require("./unfccc/implied")(book, tree)
  require("./unfccc/bunkers")(book, tree)
end

return { recognise = recognise, read = read }
