-- Finds what each column of a table of categories holds, from the two to four rows of its headings.
--
-- A column is named by its measure: "energy", "amount", a gas such as "CO2", "implied CO2" or "recovered CO2"; or
-- by its text: "basis", "description" or "unit".
local rc = require "refcarbon"

local gases =
  { co2 = "CO2", ch4 = "CH4", n2o = "N2O", nox = "NOx", co = "CO", nmvoc = "NMVOC", so2 = "SO2", sox = "SO2" }

---By a word of the top heading. The first that fits counts.
local parts = {
  { "activity", "activity" },
  { "implied", "implied" },
  { "captured", "recovered" },
  { "recover", "recovered" },
  { "^emissions", "emissions" },
}

---By a word of the lower headings. An activity's column that has none of them is its amount.
local activities = { { "ncv", "basis" }, { "^description", "description" }, { "^unit", "unit" }, { "tj$", "energy" } }

local widest = 24

---@param text string
---@param list string[][]
---@return string?
local function by_word(text, list)
  for _, pair in ipairs(list) do
    if text:find(pair[1]) then
      return pair[2]
    end
  end
end

---The rows of headings end where the first column has a label, other than the rest of its own heading.
---@param found unfccc.Table
---@return rc.SheetRow[]
local function heading_rows(found)
  local rows = { found.header }
  for row in found.sheet:rows(found.header.line + 1) do
    local label = rc.key(row[found.left])
    if label ~= "" and not label:find("categories$") or #rows == 4 then
      break
    end
    rows[#rows + 1] = row
  end
  return rows
end

---@param part? string
---@param gas? string
---@param lower string the column's lower headings
---@return string?
local function name_of(part, gas, lower)
  if part == "activity" then
    return lower ~= "" and (by_word(lower, activities) or "amount") or nil
  elseif part == "emissions" then
    return gas and (by_word(lower, parts) == "recovered" and "recovered " .. gas or gas)
  end
  return part and gas and part .. " " .. gas
end

---A merged heading stands in its first cell, and holds up to the next.
---@param found unfccc.Table
---@return table<string, integer> columns by name
---@return integer first the line below the headings
return function(found)
  local rows, at, part, gas = heading_rows(found), {}, nil, nil
  for column = found.left + 1, found.left + widest do
    local top, lower = rc.key(found.header[column]), {}
    if top ~= "" then
      part, gas = gases[top] and "emissions" or by_word(top, parts), gases[top]
    end
    for i = 2, #rows do
      lower[i - 1] = rc.key(rows[i][column])
      gas = gases[lower[i - 1]] or gas
    end
    local name = top:find("^totalghg") and "CO2e" or name_of(part, gas, table.concat(lower))
    if name and not at[name] then
      at[name] = column
    end
  end
  return at, rows[#rows].line + 1
end
