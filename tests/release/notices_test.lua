-- The release's notice ids are still known, and small inputs still raise them.
local t = require "tests.support"

local ids = [[
amount_repeated autoproducers basis_assumed blended_biofuel capture_added_back central_branch coarse_product
column_left_out cut_off default_uncertainty empty_factor empty_item exact_factors excluded_carbon_differs
factor_notice factor_passed_over failed file_kept file_left_out gap gas_conditions hidden_sheet implausible_factor
import incomplete independent_years key_as_factor large_deduction mapping_notice missing_flows missing_fuel
missing_products negative_amount negative_total no_draws no_rows no_supply no_values not_estimated not_replayed
one_sided options parts_differ row_left_out script secondary_production sectoral_basis sectoral_total sheet_left_out
supply_differs table_ends taken_as_given title_differs total_beside_parts total_left_out uncertain_zero
unknown_country unknown_unit unmapped_flow unmapped_item unused_acceptance unused_adjustment unused_rows
use_unrecorded workbook_arithmetic zero_total
]]

local function known_ids()
  local known = {}
  for _, row in ipairs(t.csv(t.read "scripts/notices.csv")) do
    known[row.id] = true
  end
  return known
end

t.test("every id is known", function()
  local known = known_ids()
  for id in ids:gmatch "%S+" do
    assert(known[id], ("the notice id %q is gone"):format(id))
  end
end)

-- An inventory whose report lists the ids of all the notices that it can see.
local inventory = [[
local rc = require "refcarbon"

local function report(results, context)
  local lists, ids = { context.notices, results[#results]:uncertainty { seed = 2, since = results[2] and results[1] }.notices }, {}
  for _, result in ipairs(results) do
    result:compare()
    result:sectoral()
    table.insert(lists, result:notices())
  end
  for _, list in ipairs(lists) do
    for _, notice in ipairs(list) do
      table.insert(ids, " " .. notice.kind .. " ")
    end
  end
  return { ["ids.txt"] = table.concat(ids) }
end

local inventory = { country = "IRL", data = "data", factors = { "ipcc2006", "f.csv" }, reports = { report } }
for field, value in pairs { %s } do
  inventory[field] = value
end
return rc.inventory(inventory)
]]

local function step(body)
  return ("adjust = { function(balance) %s end }"):format(body)
end

local function deduct(amount)
  return ('balance:deduct { fuel = "lignite", amount = %s, reason = "lost" }'):format(amount)
end

local function imported(name, options)
  return ('data = { { "%s", %s } }'):format(name, options or "")
end

local function eurostat(rows)
  return { fields = imported("e.csv", 'year = 2019, unit = "TJ"'), ["e.csv"] = "nrg_bal,siec,OBS_VALUE\nIMP,G3000,100\n" .. rows }
end

local function matrix(title, rows, mapping)
  return {
    fields = imported("m.csv", 'importer = "matrix", mapping = "map.csv", year = 2019, unit = "TJ", basis = "net"'),
    ["m.csv"] = title .. ",,\n,Gas,Diesel\nImports,10,20\n" .. rows,
    ["map.csv"] = "product,item,fuel,flow,notice\nGas,,natural_gas\nDiesel,,diesel\n,Imports,,imports\n" .. mapping,
  }
end

local undata = 'Country or Area,Commodity - Transaction,Year,Unit,Quantity\nIreland,Gas Oil/ Diesel Oil - imports,2019,"Metric tons,  thousand",5\n'
local bunkers = 'adjust = { { "bunkers", data = "b.csv" } }'
local next_year = "2020,lignite,imports,90,kt"

-- The ids, then more rows of data and of factors, fields of the inventory, and files.
for raised, case in pairs {
  ["default_uncertainty no_draws"] = {},
  ["implausible_factor exact_factors"] = { factors = "lignite,heat_content,8400,TJ/kt" },
  ["key_as_factor zero_total"] = { factors = "lignite,fraction_oxidised,IE," },
  factor_passed_over = { factors = "lignite,heat_content,9,GJ/m3" },
  factor_notice = { factors = "lignite,heat_content,9,TJ/kt,,,a guess" },
  unknown_country = { factors = "lignite,heat_content,9,TJ/kt,,Greese" },
  large_deduction = { rows = "2019,lignite,adjustment,200,kt" },
  negative_total = { rows = "2019,lpg,bunkers,10,PJ" },
  total_beside_parts = { rows = "2019,lpg,marine_bunkers,5,kt\n2019,lpg,bunkers,5,kt" },
  gas_conditions = { rows = "2019,natural_gas,imports,1,million Sm3", factors = "natural_gas,heat_content,38,MJ/Nm3" },
  basis_assumed = { rows = "2019,natural_gas,imports,5,TJ", factors = "natural_gas,carbon_content,13.8,t C/TJ,gross" },
  no_supply = { rows = "2020,lpg,road,5,kt" },
  use_unrecorded = { rows = "2019,lpg,road,5,kt" },
  secondary_production = { rows = "2019,lpg,production,5,kt" },
  negative_amount = { rows = "2019,lpg,imports,-5,kt" },
  incomplete = { rows = "2019,lpg,imports,C," },
  total_left_out = { rows = "2019,Total,imports,100,kt" },
  row_left_out = { rows = "# 2019,lpg,imports,5,kt\n2019,peat,imports,5,kt" },
  column_left_out = { ["data/t.csv"] = "year,fuel,flow,value,unit,bassis\n2019,peat,imports,1,TJ,net\n" },
  file_left_out = { ["data/oil.txt"] = "country\tyear\n" },
  script = { fields = step 'rc.notice "look"' },
  central_branch = { fields = step 'assert(balance:amount("lignite", "imports") > 0)' },
  independent_years = { rows = next_year, fields = step(deduct 'rc.quantity(1, "kt", { uncertainty = 9 })') },
  uncertain_zero = {
    fields = step [[balance:define_fuel { id = "own", group = "solid", kind = "primary" }
      balance:add { fuel = "own", flow = "imports", amount = rc.quantity(0, "kt", { lower = 0, upper = 1 }), reason = "none" }]],
  },
  no_rows = { fields = 'years = "2019-2020", ' .. step(deduct '"1 kt"') },
  unused_adjustment = { fields = "adjust = { { function() end, years = 1990 } }" },
  amount_repeated = { rows = next_year, fields = bunkers, ["b.csv"] = "fuel,value,unit\nlpg,1,TJ\n" },
  table_ends = { rows = next_year, fields = bunkers, ["b.csv"] = "year,fuel,value,unit\n2019,lpg,1,TJ\n" },
  sectoral_total = { fields = 'sectoral = "own.csv"', ["own.csv"] = "group,co2_kt\nsolid,100\nliquid,1\ngaseous,1\nfossil,20\n" },
  sectoral_basis = { fields = 'sectoral = "own.csv"', ["own.csv"] = "group,co2_kt,energy_tj,basis\nsolid,100,1000,gross\n" },
  import = {
    fields = imported("f.csv", 'importer = "./own.lua", year = 2019, unit = "TJ"'),
    ["own.lua"] = 'return { read = function(_, out) out:notice { text = "look" }; out:add { fuel = "lpg", flow = "imports", value = 1 } end }',
  },
  ["missing_flows supply_differs"] = eurostat "NRGSUP,G3000,70\n",
  unmapped_flow = eurostat "NO_SUCH,G3000,70\n",
  parts_differ = eurostat "FC_E,G3000,90\nFC_OTH_HH_E,G3000,100\n",
  autoproducers = eurostat "TI_EHG_APE_E,G3000,100\n",
  missing_products = { fields = eurostat("").fields, ["e.csv"] = "nrg_bal,siec,OBS_VALUE\nIMP,TOTAL,900\nIMP,C0311,900\n" },
  coarse_product = { fields = imported "u.csv", ["u.csv"] = undata:gsub("Gas Oil/ Diesel Oil", "Hard coal") },
  ["missing_fuel blended_biofuel"] = { fields = imported "u.csv", ["u.csv"] = undata .. 'Ireland,Biodiesel - imports,2019,"Metric tons,  thousand",1\n' },
  unmapped_item = matrix("Balance", "Homes,1,2\n", ""),
  empty_item = matrix("Balance", "Exports,,\n", ",Exports,,exports\n"),
  mapping_notice = matrix("Balance", "Homes,1,2\n", ",Homes,,residential,a guess\n"),
  title_differs = matrix("Balance in gross calorific values", "", ""),
} do
  t.test("an input raises " .. raised, function()
    local files = {
      ["inventory.lua"] = inventory:format(case.fields or ""),
      ["data/s.csv"] = "year,fuel,flow,value,unit\n2019,lignite,imports,100,kt\n" .. (case.rows or ""),
      ["f.csv"] = "fuel,factor,value,unit,basis,country,notice\nlpg,heat_content,47,TJ/kt\n" .. (case.factors or "") .. "\n",
    }
    for name, content in pairs(case) do
      if name:find "%." then
        files[name] = content
      end
    end
    local seen = t.read(t.ok("run . --out out", files).folder .. "/out/ids.txt")
    for id in raised:gmatch "%S+" do
      t.contains(seen, " " .. id .. " ")
    end
  end)
end
