-- The sector in one year: Table 1, and each category opening to its sources, their methods and their derivations.
local html = require "./html"
local tree = require "./tree"
local words = require "../lib/words"

---@alias report.Gases table<string, rc.EmissionRow> the rows of a category's total or of a source, by gas

---@class report.Category
---@field about rc.Category
---@field totals report.Gases
---@field sources report.Gases[]
---@field children report.Category[]

local fill, number = html.fill, words.number
local gases = { "CO2", "CH4", "N2O", "CO2e" }
local deepest_in_table = 4 -- as in Table 1
local memo_items = "1.D" -- their sum means nothing
local most_listed, most_derived = 60, 1000 -- in one category, and on the page
local kinds = { D = "IPCC defaults", CS = "the country's own", PS = "the plant's own" }

---@param result rc.Result
---@param rows rc.EmissionRow[] in the order of the tree
---@return report.Category[] all
---@return report.Category[] roots
local function gather(result, rows)
  local all, roots, by_code, sources = {}, {}, {}, {}
  for _, row in ipairs(rows) do
    local own = by_code[row.category]
    if not own then
      own = { about = result.balance:category(row.category), totals = {}, sources = {}, children = {} }
      by_code[row.category], all[#all + 1] = own, own
      table.insert(by_code[own.about.parent] and by_code[own.about.parent].children or roots, own)
    end
    if row.level == "total" then
      own.totals[row.gas] = row
    elseif row.level == "source" then
      local key = table.concat({ row.category, row.kind, row.id, row.technology or "" }, "\n")
      if not sources[key] then
        sources[key] = { first = row }
        table.insert(own.sources, sources[key])
      end
      sources[key][row.gas] = row
    end
  end
  return all, roots
end

---@param row? {gas: string, emissions_kt: number?, notation: string?}
---@return string?
local function figure(row)
  if not (row and row.emissions_kt) then
    return row and row.notation
  end
  local size, decimals = math.abs(row.emissions_kt or 0), row.gas:find("^CO2") and 1 or 3
  if size > 1e-9 then -- a small figure must not look like none
    decimals = math.max(decimals, -math.floor(math.log(size, 10)))
  end
  return number(row.emissions_kt, decimals) .. (row.notation and "*" or "")
end

---@param row? rc.EmissionRow
---@return string?
local function with_unit(row)
  return row and row.emissions_kt and ("%s kt %s"):format(figure(row), words.gas(row.gas)) or figure(row)
end

---@param category report.Category
---@return string
local function title(category)
  return category.about.code .. " " .. category.about.title
end

---What is on a category beside its subcategories, so that the rows add up.
---@param category report.Category
---@return report.Row?
local function rest_of(category)
  local row = { "In no subcategory", inner = true } ---@type report.Row
  for i, gas in ipairs(category.children[1] and gases or {}) do
    local sum
    for _, source in ipairs(category.sources) do
      local given = source[gas] or {}
      local kt = given.biomass and gas == "CO2" and 0 or given.emissions_kt or 0
      sum = kt ~= 0 and (sum or 0) + kt or sum
    end
    row[i + 1] = sum and figure { gas = gas, emissions_kt = sum }
  end
  return row[#gases + 1] and row or nil
end

---@param all report.Category[]
---@param year integer
---@return report.Markup
local function table_one(all, year)
  local rows, headings = {}, { "Category", caption = ("Emissions in %d, kt"):format(year) }
  for i, gas in ipairs(gases) do
    headings[i + 1] = words.gas(gas)
  end
  headings[#headings + 1] = "Method"
  for _, category in ipairs(all) do
    local depth, totals = category.about.depth, category.totals
    if depth <= deepest_in_table then
      local row = { title(category), total = depth <= 2, inner = depth > 3 } ---@type report.Row
      if category.about.code ~= memo_items then
        for i, gas in ipairs(gases) do
          row[i + 1] = figure(totals[gas])
        end
        row[#headings] = totals.CO2e.method
      end
      table.insert(rows, row)
      rows[#rows + 1] = depth < deepest_in_table and rest_of(category) or nil
    end
  end
  return html.table(headings, rows)
end

---@param result rc.Result
---@param row rc.EmissionRow
---@return string
local function source_name(result, row)
  local name = row.kind == "fuel" and result.balance:fuel(row.fuel).name or words.spelt(row.id)
  return row.technology and ("%s, %s"):format(name, (row.technology:gsub("_", " "))) or name
end

---@param row rc.EmissionRow
---@return string
local function method_text(row)
  local factors = {}
  for kind in (row.factor_kind or ""):gmatch("[^,]+") do
    factors[#factors + 1] = kinds[kind] or kind
  end
  return (row.method or "") .. (factors[1] and ", factors: " .. table.concat(factors, " and ") or "")
end

---@param name string
---@param method? string
---@return report.Markup
local function labelled(name, method)
  return fill("{} <small>{}</small>", name, method)
end

---@param result rc.Result
---@param source report.Gases
---@param is_derived boolean
---@return report.Markup
local function source_line(result, source, is_derived)
  local first, lines = source.first, {}
  for i = 1, #gases - 1 do
    local row = source[gases[i]]
    if row then
      local name = words.gas(row.gas) .. (row.biomass and row.gas == "CO2" and " of biomass, in no total" or "")
      local inside = is_derived and tree(row.emissions) or html.note(fill("See <code>refcarbon explain</code>."))
      lines[#lines + 1] = html.opening(labelled(name, method_text(row)), with_unit(row), inside)
    end
  end
  local main = source.CO2e or first
  local facts = { first.activity and ("%s %s"):format(number(first.activity), first.activity_unit) }
  facts[#facts + 1] = main.method
  return html.opening(labelled(source_name(result, first), table.concat(facts, " · ")), with_unit(main), lines)
end

---@param source report.Gases
---@return number
local function size(source)
  return math.abs((source.CO2e or source.first).emissions_kt or 0)
end

---@param a report.Gases
---@param b report.Gases
---@return boolean
local function is_larger(a, b)
  return size(a) > size(b)
end

---@param items any[]
---@param show fun(item: any): report.Markup
---@return report.Content
local function listed(items, show)
  local lines = {}
  for i = 1, math.min(#items, most_listed) do
    lines[i] = show(items[i])
  end
  lines[#lines + 1] = #items > most_listed
    and html.note(("And %d more, in emissions.csv."):format(#items - most_listed))
  return lines
end

---@param result rc.Result
---@param roots report.Category[]
---@return report.Content
local function opening_lines(result, roots)
  local derived = 0
  ---@param source report.Gases
  ---@return report.Markup
  local function show_source(source)
    derived = derived + 1
    return source_line(result, source, derived <= most_derived)
  end
  ---@param category report.Category
  ---@return report.Content
  local function show(category)
    table.sort(category.sources, is_larger)
    local total = category.totals.CO2e or category.totals.CO2
    local inside = { listed(category.sources, show_source), listed(category.children, show) }
    if category.about.depth <= 2 and category.children[1] and not category.sources[1] then
      return inside
    end
    local is_empty = not (category.sources[1] or category.children[1])
    local name = labelled(title(category), total and total.method)
    return html.opening(name, with_unit(total), is_empty and html.note("No source is given.") or inside)
  end
  return listed(roots, show)
end

---@param result rc.Result
---@param gwp string
---@return report.Content
return function(result, gwp)
  local all, roots = gather(result, result:emissions { gwp = gwp, level = { "total", "source" } })
  local is_incomplete = false
  for _, category in ipairs(all) do
    local total = category.totals.CO2e
    is_incomplete = is_incomplete or total.emissions_kt ~= nil and total.notation ~= nil
  end
  return {
    html.section(
      ("Categories in %d"):format(result.year),
      "The memo items, 1.D, are not in the total. T1, T2 and T3 are the tiers of the factors and data that were used.",
      table_one(all, result.year),
      is_incomplete and html.note("* Incomplete: some of it is not estimated (NE) or confidential (C).")
    ),
    html.section(
      ("Sources and derivations in %d"):format(result.year),
      "Each category opens to its sources, and each source to its gases, down to every file and line.",
      opening_lines(result, roots)
    ),
  }
end
