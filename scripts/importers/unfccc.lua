-- A UNFCCC workbook in the CRF or CRT layout: one country and year, with its own fuels and factors.
--
-- unfccc.csv lists the rows of Table 1.A(b) in order. A row's `role` is "standard" where its fuel is one of
-- the IPCC sets, "collective" where it is not, and "parent" where a country may put rows of its own below it.
-- `includes` names the other fuels of the shipped sets that belong in the row.
local rc = require "refcarbon"

---@param file rc.File
---@return boolean
local function recognise(file)
  for _, name in ipairs(file.sheets) do
    if name:lower():gsub("%W", "") == "table1ab" then
      return true
    end
  end
  return false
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
  for _, name in ipairs(file.sheets) do
    if is_of_the_form(name) then
      file:ignore(name)
    end
  end
  if out:wants(book.country) then
    require("./unfccc/reference")(book, out)
    require("./unfccc/sectoral")(book, out)
  end
end

return { recognise = recognise, read = read }
