-- The other sectors' totals, from a table of year, category, gas and co2e_kt.
local rc = require "refcarbon"

local after_the_tree = 1000000000

---@param row rc.Row
---@param balance rc.Balance
---@param needs_uncertainty boolean
---@return string? problem
local function problem_of(row, balance, needs_uncertainty)
  local is_known, category = pcall(balance.category, balance, tostring(row.category))
  if is_known and category then
    return ("%s is a category of the inventory, so it would count twice; leave the row out"):format(category.code)
  elseif type(row.co2e_kt) ~= "number" then
    return ('the co2e_kt "%s" is no number or notation key; correct it'):format(row.co2e_kt)
  elseif needs_uncertainty and not row.uncertainty and row.co2e_kt ~= 0 then
    return 'Approach 2 needs the uncertainty of every row; give it in percent, in a column "uncertainty"'
  end
end

---@param value any
---@return boolean
local function is_notation(value)
  local is_sound, made = pcall(rc.quantity, value)
  return type(value) == "string" and is_sound and made:describe().blank
end

---@param result rc.Result
---@param settings rc.KeyCategoryOptions
---@return key_categories.Row[]
return function(result, settings)
  local rows, found, given = {}, {}, rc.read(settings.other_sectors)
  for i, row in ipairs(given) do
    if not (row.year and row.category and row.gas and row.co2e_kt) then
      error(row.place .. ": a row of the other sectors needs a year, category, gas and co2e_kt; fill them in", 0)
    end
    local is_in_year = row.year <= result.year and result.year <= (row.last_year or row.year)
    if is_in_year and (row.country or result.country) == result.country and not is_notation(row.co2e_kt) then
      local code, id, gas = tostring(row.category), tostring(row.id or "all"), tostring(row.gas)
      local key, title = ("%s\n%s\n%s"):format(code, id, gas), tostring(row.title or "")
      local problem = problem_of(row, result.balance, settings.approach == 2)
        or found[key]
          and ('%s has this category and gas too; keep one, or part them by a column "id"'):format(found[key])
      if problem then
        error(row.place .. ": " .. problem, 0)
      end
      found[key] = row.place
      rows[#rows + 1] = {
        category = code,
        title = title,
        id = id,
        name = id == "all" and title or title == "" and id or ("%s: %s"):format(title, id),
        gas = gas,
        is_energy = false,
        rank = after_the_tree + i,
        co2e_kt = row.co2e_kt,
        gross_co2e_kt = math.abs(row.co2e_kt),
        tier1_co2e_kt = 0,
        parts = { rc.quantity(row.co2e_kt, "kt CO2", { uncertainty = row.uncertainty }) },
        methods = {},
      }
    end
  end
  if not rows[1] then
    local text = "%s: the other sectors have no row for %s, %d; add them, or choose the years with --year"
    error(
      text:format(given[1] and given[1].file or settings.other_sectors:match("[^/]*$"), result.country, result.year),
      0
    )
  end
  return rows
end
