-- Summary 3: the tiers that the country says it used, for the main categories.
local labels = require "./labels"
local rc = require "refcarbon"

local gases = { co2 = "CO2", ch4 = "CH4", n2o = "N2O" }

---@param text string such as "CS,T1,T2a"
---@return string? tiers such as "T1,T2"
local function tiers_in(text)
  local tiers = {}
  for _, tier in ipairs { "T1", "T2", "T3" } do
    tiers[#tiers + 1] = text:find(tier) and tier or nil
  end
  return tiers[1] and table.concat(tiers, ",")
end

---Gives the categories their `methods`.
---@param book unfccc.Book
---@param tree unfccc.Tree
return function(book, tree)
  local found = book:background("Summary3", "Greenhouse gas source")
    or book:background("Summary3s1", "Greenhouse gas source")
  local above = tree:get("1")
  for row in found and found.sheet:rows(found.header.line + 1) or next, {} do
    ---@cast found unfccc.Table
    local label = row[found.left]
    local code = labels.code(label)
    local category = code and tree:get(code) or tree:near(label, above, "methods", true)
    if category then
      above, category.methods = category, {}
      for column = found.left + 1, found.left + 6 do
        local gas = gases[rc.key(found.header[column])]
        if gas then
          category.methods[gas] = tiers_in(row[column])
        end
      end
    elseif label:find("^2%.") then
      break
    end
  end
end
