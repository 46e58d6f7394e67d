-- One made-up balance, and the ways to lay it out. A layout gives the sheets of a workbook.
local layouts = { years = { 2019, 2020 } }

layouts.english = {
  product = { "Natural gas", "Diesel", "Electricity", "Total" },
  item = { "Production", "Imports", "Exports", "Stock change", "Total supply", "Industry", "Households" },
}

-- By item, then product. A positive stock change is a draw.
local figures = {
  [2019] = {
    { 1000, 0, 50 },
    { 200, 310, 0 },
    { -100, -20, 0 },
    { 30, -11, 0 },
    false,
    { 600, 79, 20 },
    { 530, 200, 30 },
  },
  [2020] = {
    { 1100, 0, 60 },
    { 170, 420, 0 },
    { -90, -40, 0 },
    { -45, 17, 0 },
    false,
    { 700, 97, 25 },
    { 435, 300, 35 },
  },
}

-- Gas at 15.3 t C/TJ, and diesel at 20.2.
layouts.co2 = { [2019] = (1130 * 15.3 + 279 * 20.2) * 44 / 12000, [2020] = (1135 * 15.3 + 397 * 20.2) * 44 / 12000 }

local function figure(year, item, product)
  if product == 4 then
    return figure(year, item, 1) + figure(year, item, 2) + figure(year, item, 3)
  elseif item == 5 then
    return figure(year, 1, product) + figure(year, 2, product) + figure(year, 3, product) + figure(year, 4, product)
  end
  return figures[layouts.years[year]][item][product]
end

-- Every choice of labels for some sides, the last side changing fastest.
local function choices(sides, labels)
  local list = { {} }
  for _, side in ipairs(sides) do
    local longer = {}
    for _, choice in ipairs(list) do
      for index in ipairs(labels[side]) do
        longer[#longer + 1] = setmetatable({ [side] = index }, { __index = choice })
      end
    end
    list = longer
  end
  return list
end

local function add_block(rows, spec, labels, fixed)
  local columns = choices(spec.across, labels)
  for i = 1, math.max(#spec.across, 1) do
    local row, side, last = {}, spec.across[i], nil
    for column, heading in ipairs(spec.down) do
      row[column] = i >= #spec.across and heading == "year" and "Year" or "Label " .. column
    end
    for _, column in ipairs(columns) do
      local label = side and labels[side][column[side]] or "Value"
      row[#row + 1], last = not (spec.sparse and label == last) and label, label
    end
    rows[#rows + 1] = row
  end
  local above = {}
  for _, line in ipairs(choices(spec.down, labels)) do
    local row = {}
    for column, side in ipairs(spec.down) do
      local label = labels[side][line[side]]
      row[column], above[column] = not (spec.sparse and label == above[column]) and label, label
    end
    for _, column in ipairs(columns) do
      local function at(side)
        return column[side] or line[side] or fixed
      end
      row[#row + 1] = figure(at "year", at "item", at "product")
    end
    rows[#rows + 1] = row
  end
  return rows
end

-- `down` and `across` list sides; `sheets` or `blocks` names one more. `sparse` writes a label only where it changes.
function layouts.sheets(spec, words)
  local labels, sheets = { product = words.product, item = words.item, year = layouts.years }, {}
  for index, label in ipairs(spec.sheets and labels[spec.sheets] or {}) do
    sheets[index] = { tostring(label), add_block({ { "Energy balance" } }, spec, labels, index) }
  end
  local rows = { { "Energy balance" } }
  for index, label in ipairs(spec.blocks and labels[spec.blocks] or {}) do
    rows[#rows + 1] = { ("Table: %s"):format(label) }
    add_block(rows, spec, labels, index)
  end
  return spec.sheets and sheets or { { "Balance", spec.blocks and rows or add_block(rows, spec, labels) } }
end

layouts.all = {}
for order in ("pyi piy ypi yip ipy iyp"):gmatch "%S+" do
  local names = { p = "product", y = "year", i = "item" }
  local a, b, c = names[order:sub(1, 1)], names[order:sub(2, 2)], names[order:sub(3, 3)]
  for _, spec in ipairs {
    { sheets = a, down = { b }, across = { c } },
    { blocks = a, down = { b }, across = { c } },
    { sheets = a, down = { b, c }, across = {} },
    { down = { a, b }, across = { c } },
    { down = { a, b }, across = { c }, sparse = true },
    { down = { a }, across = { b, c } },
    { down = { a }, across = { b, c }, sparse = true },
    { down = { a, b, c }, across = {} },
  } do
    spec.name = ("sheets %s, blocks %s, down %s, across %s, sparse %s"):format(
      spec.sheets,
      spec.blocks,
      table.concat(spec.down, " "),
      table.concat(spec.across, " "),
      spec.sparse
    )
    layouts.all[#layouts.all + 1] = spec
  end
end

return layouts
