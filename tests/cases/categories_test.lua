-- Each flow of fuel burnt has its code and title in Table 1 of the UNFCCC's Common Reporting Tables.
local t = require "tests.support"

local categories = {
  { flow = "energy_industries", code = "1.A.1", title = "Energy industries" },
  { flow = "manufacturing", code = "1.A.2", title = "Manufacturing industries and construction" },
  { flow = "domestic_aviation", code = "1.A.3.a", title = "Domestic aviation" },
  { flow = "road", code = "1.A.3.b", title = "Road transportation" },
  { flow = "rail", code = "1.A.3.c", title = "Railways" },
  { flow = "domestic_navigation", code = "1.A.3.d", title = "Domestic navigation" },
  { flow = "other_transport", code = "1.A.3.e", title = "Other transportation" },
  { flow = "commercial", code = "1.A.4.a", title = "Commercial/institutional" },
  { flow = "residential", code = "1.A.4.b", title = "Residential" },
  { flow = "agriculture", code = "1.A.4.c", title = "Agriculture/forestry/fishing" },
  { flow = "other_combustion", code = "1.A.5", title = "Other" },
}

-- The code of each flow that has one, as scripts see it.
local function codes_by_flow()
  local ran = t.ok("script s.lua", {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2020,lpg,imports,1,TJ\n",
    ["s.lua"] = [[
      local rc = require "refcarbon"
      print "flow,code"
      for _, flow in ipairs(rc.run(rc.inventory { data = { "s.csv" } })[1].balance:flows()) do
        if flow.category or flow.role == "burnt" then print(flow.id .. "," .. flow.category) end
      end]],
  })
  return t.csv(ran.out)
end

t.test("scripts see the eleven categories, in the order of the tables", function()
  local found = codes_by_flow()
  t.equal(#found, #categories)
  for i, category in ipairs(categories) do
    t.equal(found[i].flow .. " " .. found[i].code, category.flow .. " " .. category.code)
  end
end)

for _, name in ipairs { "flow", "code" } do
  t.test("fuel entered by its " .. name .. " is reported under its category", function()
    local data = "country,year,fuel,flow,value,unit\n"
    for i, category in ipairs(categories) do
      data = data .. ("X,2020,lpg,%s,%d,TJ\n"):format(category[name], 100 * i)
    end
    local rows = t.csv(t.ok("sectoral s.csv --format csv", { ["s.csv"] = data }).out)
    for i, category in ipairs(categories) do
      t.equal(t.row(rows, { category = category.code, fuel = "lpg", gas = "CO2" }).energy_tj, 100 * i)
    end
  end)
end

t.test("the codes are those of the published tree, and cover 1.A once", function()
  local tree, found = t.csv(t.read(t.shared "energy/categories.csv")), codes_by_flow()
  local is_flow, parents, has_children = {}, {}, {}
  for _, category in ipairs(categories) do
    local code = t.row(found, { flow = category.flow }).code
    t.equal(t.row(tree, { code = code }).title, category.title)
    is_flow[code] = true
  end
  for _, node in ipairs(tree) do
    parents[node.code], has_children[node.parent] = node.parent, true
  end
  for _, node in ipairs(tree) do
    if tostring(node.code):find "^1%.A%." and not has_children[node.code] then
      local flows, code = 0, node.code
      while code do
        flows, code = flows + (is_flow[code] and 1 or 0), parents[code]
      end
      assert(flows == 1, ("%s is in %d flows"):format(node.code, flows))
    end
  end
end)
