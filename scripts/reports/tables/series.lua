-- The time series, with a column for each year.
local Sheet = require "./sheet"
local formula = require "./formulas"
local optional = require "../lib/optional"
local words = require "../lib/words"

---@param name string
---@param title string
---@param results rc.Result[]
---@return tables.Sheet
local function new_sheet(name, title, results)
  local columns = { { title, 46 } }
  for i, result in ipairs(results) do
    columns[i + 1] = { tostring(result.year), 15 }
  end
  local heading = ("%s, %s: the Reference Approach"):format(results[1].country_name, words.period(results))
  return Sheet.list(name, heading, "Each year's tables and inputs are in tables-<year>.xlsx.", columns)
end

---Adds a row with a cell for each year, unless none has a figure.
---@param sheet tables.Sheet
---@param label string
---@param years any[]
---@param style string
---@param figure fun(year: any, column: integer): tables.Formula|number|string|nil
---@return integer? row
local function add_row(sheet, label, years, style, figure)
  local row
  for i, year in ipairs(years) do
    local content = figure(year, i + 1)
    if content then
      row = row or sheet:add({ label }, #years + 1, style)
      sheet:put(row, i + 1, content, style)
    end
  end
  return row
end

---Each group's fuels in any year, in the order of their first.
---@param results rc.Result[]
---@return table<string, rc.Line[]>
local function fuels_by_group(results)
  local groups, seen = {}, {}
  for _, result in ipairs(results) do
    for _, line in ipairs(result.lines) do
      if line.level == "fuel" and not seen[line.group .. " " .. line.id] then
        seen[line.group .. " " .. line.id], groups[line.group] = true, groups[line.group] or {}
        table.insert(groups[line.group], line)
      end
    end
  end
  return groups
end

---@param sheet tables.Sheet
---@param results rc.Result[]
---@param field "co2"|"energy"
---@return table<string, integer> rows of the totals, by group
local function fill(sheet, results, field)
  local groups, rows, totals = fuels_by_group(results), {}, {}
  ---@param label string
  ---@param pick fun(result: rc.Result): rc.Line?
  local function add_line(label, pick)
    ---@param result rc.Result
    ---@return number|string|nil
    add_row(sheet, label, results, "amount", function(result)
      local node = pick(result) and pick(result)[field]:describe()
      return node and (node.blank and node.keys or node.base_value)
    end)
  end
  ---@param group string
  ---@param runs integer[][]
  local function add_sum(group, runs)
    ---@param _ rc.Result
    ---@param column integer
    ---@return tables.Formula?
    rows[group] = add_row(sheet, words.group(group), results, "total", function(_, column)
      return sheet:sum(runs, column)
    end)
  end
  ---@param group string
  local function add_group(group)
    local first = sheet.last + 1
    for _, fuel in ipairs(groups[group] or {}) do
      ---@param result rc.Result
      ---@return rc.Line?
      add_line(fuel.name, function(result)
        return (result.fuels[fuel.id] or {}).group == group and result.fuels[fuel.id] or nil
      end)
    end
    add_sum(group, { { first, sheet.last } })
  end
  for _, group in ipairs(words.groups) do
    add_group(group.id)
    totals[#totals + 1] = rows[group.id] and { rows[group.id], rows[group.id] }
  end
  add_sum("fossil", totals)
  sheet:write(sheet.last + 2, 1, "Memo items, not in the total", "title")
  ---@param result rc.Result
  ---@return rc.Line
  add_line(words.group("bunkers"), function(result)
    return result.memo.bunkers
  end)
  add_group("biomass")
  return rows
end

---@param results rc.Result[]
---@param co2 tables.Sheet
---@param rows table<string, integer>
---@return tables.Sheet
local function comparison(results, co2, rows)
  local sheet, years = new_sheet("Comparison", "CO2 by both approaches", results), {}
  for i, result in ipairs(results) do
    years[i] = { partial = result.partial }
    for _, compared in ipairs(optional(result, "compare") or {}) do
      years[i][compared.group] = compared.sectoral_co2_kt
    end
  end
  for i = 0, #words.groups do
    local id = i == 0 and "fossil" or words.groups[i].id
    ---@param sectoral table<string, number>
    ---@return number?
    local row = add_row(sheet, words.group(id) .. ", sectoral (kt)", years, "amount", function(sectoral)
      return sectoral[id]
    end)
    ---@param _ table
    ---@param column integer
    ---@return tables.Formula?
    local function reference(_, column)
      return rows[id] and co2:get(rows[id], column)
    end
    ---@param year table
    ---@param column integer
    ---@return tables.Formula?
    local function gap(year, column)
      local sectoral = sheet:get(row --[[@as integer]], column)
      return not year.partial and sectoral and formula.gap(reference(year, column), sectoral) or nil
    end
    if row then
      add_row(sheet, words.group(id) .. ", reference (kt)", years, "amount", reference)
      add_row(sheet, words.group(id) .. ", gap (%)", years, "total", gap)
    end
  end
  return sheet
end

---@param result rc.Result
---@return string?
local function incomplete_keys(result)
  return result.incomplete and result.total.notation or nil
end

---@param results rc.Result[]
---@return tables.Sheet
local function uncertainty(results)
  local sheet, years = new_sheet("Uncertainty", "95% interval of the total, by Approach 1", results), {}
  for i, result in ipairs(results) do
    years[i] = (optional(result, "uncertainty") or {}).total or {}
  end
  for _, row in ipairs {
    { "co2_kt", "CO2 (kt)" },
    { "lower_kt", "Lower (kt)" },
    { "upper_kt", "Upper (kt)" },
    { "uncertainty_pct", "Uncertainty (±%)" },
  } do
    ---@param interval rc.Interval
    ---@return number?
    add_row(sheet, row[2], years, "amount", function(interval)
      return interval[row[1]]
    end)
  end
  add_row(sheet, "Keys that make the total incomplete", results, "amount", incomplete_keys)
  return sheet
end

---@param results rc.Result[]
---@param failed string[]
---@return tables.Sheet[]
return function(results, failed)
  local co2 = new_sheet("CO2", "CO2 (kt)", results)
  ---@type string
  local basis = results[1].basis
  for _, result in ipairs(results) do
    basis = result.basis == basis and basis or "in each year's own basis"
  end
  local energy = new_sheet("Energy", ("Apparent consumption (TJ, %s)"):format(basis), results)
  local rows = fill(co2, results, "co2")
  fill(energy, results, "energy")
  add_row(co2, "Keys that make the total incomplete", results, "amount", incomplete_keys)
  if failed[1] then
    co2:write(
      co2.last + 2,
      1,
      ("The run had errors, and no result, for %s."):format(table.concat(failed, ", ")),
      "title"
    )
  end
  return { co2, energy, comparison(results, co2, rows), uncertainty(results) }
end
