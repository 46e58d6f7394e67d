-- init --from: an inventory from a user's file, and the draft of its mapping.
local layouts = require "tests.scripts.importers.layouts"
local t = require "tests.support"
local workbook = require "tests.workbook"

local languages = {
  layouts.english,
  {
    product = { "Gaz naturel", "Gazole", "Électricité", "Total" },
    item = {
      "Production",
      "Importations",
      "Exportations",
      "Variation de stocks",
      "Disponible",
      "Industrie",
      "Ménages",
    },
  },
  {
    product = { "Gas natural", "Diésel", "Electricidad", "Total" },
    item = {
      "Producción",
      "Importación",
      "Exportación",
      "Variación de existencias",
      "Oferta",
      "Industria",
      "Hogares",
    },
  },
  {
    product = { "Gás natural", "Óleo diesel", "Eletricidade", "Total" },
    item = {
      "Produção",
      "Importação",
      "Exportação",
      "Variação de estoques",
      "Oferta",
      "Indústria",
      "Residencial",
    },
  },
}

local function mapping_of(folder)
  return t.csv(t.read(folder .. "/mine/mapping.csv"))
end

t.test("a balance with plain labels needs no edit, in any layout and language", function()
  local failed = {}
  for i, spec in ipairs(layouts.all) do
    local is_right, problem = pcall(function()
      local folder = t.folder()
      workbook(folder .. "/a.xlsx", layouts.sheets(spec, languages[(i + i // 8) % 4 + 1]))
      t.ok("init mine --from a.xlsx --country Malta --unit TJ && rm a.xlsx", folder)
      t.equal(t.row(mapping_of(folder), { flow = "stock_change" }).sign, -1)
      local rows = t.csv(t.ok("run mine --format csv", folder).out)
      for year, co2 in pairs(layouts.co2) do
        t.near(t.row(rows, { year = year, level = "total" }).co2_kt, co2)
      end
    end)
    if not is_right then
      failed[#failed + 1] = spec.name .. ": " .. problem
    end
  end
  t.equal(table.concat(failed, "\n"), "")
end)

local balance = [[
,Lignite,Coal,Solids,Natural gas,Zorbal,Total
Production,500,70,570,1000,0,1570
Imports,40,300,340,210,55,605
Exports,25,20,45,100,5,150
Stock change,30,-12,18,-45,9,-18
Available,485,362,847,1155,41,2043
Industry,400,300,700,655,30,1385
Glass,150,100,250,155,10,415
Paper,250,200,450,500,20,970
Transport,85,62,147,500,11,658
]]
local command = "init mine --from a.csv --country MLT --year 2020 --unit TJ"

local function drafted(text)
  local ran = t.ok(command, { ["a.csv"] = text })
  return mapping_of(ran.folder), ran
end

t.test("sums and signs come from the figures, guesses are marked, and a run waits for them", function()
  local rows, ran = drafted(balance)
  t.contains(ran.out, 'Rows marked with "?": 3.')
  for label, fuel in pairs { Lignite = "lignite", Coal = "? other_bituminous_coal", Solids = "skip", Zorbal = "?" } do
    t.equal(t.row(rows, { product = label }).fuel, fuel)
  end
  for label, flow in pairs { Available = "supply", Industry = "manufacturing", Glass = "skip", Transport = "? road" } do
    t.equal(t.row(rows, { item = label }).flow, flow)
  end
  t.equal(t.row(rows, { item = "Exports" }).sign, "")
  t.equal(t.row(rows, { item = "Stock change" }).sign, "")
  t.equal(t.row(rows, { product = "Solids" }).why, 'the sum of "Lignite" and "Coal"')
  t.refused("run mine", ran.folder, "Coal", "Zorbal", "Transport")
  t.shell("sed -i 's/,? /,/; s/,?,/,skip,/' mine/mapping.csv", ran.folder)
  ran = t.ok("run mine --format csv", ran.folder)
  local total = t.row(t.csv(ran.out), { level = "total" })
  t.near(total.co2_kt, (485 * 27.6 + 362 * 25.8 + 1155 * 15.3) * 44 / 12000)
  t.contains(total.notation, "NE") -- it has no bunkers
end)

t.test("the sign of the stock change is marked where no total shows it", function()
  for _, total in ipairs { "", "Total supply,400,300,700,900,20,1620\n" } do
    t.equal(t.row(drafted((balance:gsub("Available.-\n", total))), { item = "Stock change" }).sign, "?")
  end
end)

t.test("what may be counted twice is marked", function()
  local rows = drafted ",Natural gas,Petrol,Gasoline,Total\nImports,50,70,33,999\nExports,-5,-7,-3,-15\n"
  t.contains(t.row(rows, { product = "Petrol" }).fuel, "?")
  t.contains(t.row(rows, { product = "Gasoline" }).fuel, "?")
  t.contains(t.row(rows, { product = "Total" }).fuel, "?")
end)

t.test("a balance in no known language is found by its shape, and all of it is marked", function()
  local rows = drafted "Taulukko\n,Hiili,Kaasu,Turve\nTuotanto,5,60,7\nTuonti,50,9,3\nVienti,-4,-1,-2\nKulutus,9,9,1\n"
  t.equal(#rows, 7)
  t.equal(t.row(rows, { product = "Kaasu" }).fuel, "?")
  t.equal(t.row(rows, { item = "Vienti" }).flow, "?")
end)

t.test("a product's own unit goes into the mapping, and one that is not known is marked", function()
  local rows = drafted ",Natural gas,Lignite,Diesel\n,dry,,\n,TJ,kt,drums\nImports,50,70,33\nExports,-5,-7,-3\n"
  t.equal(t.row(rows, { product = "Lignite" }).unit, "kt")
  t.equal(t.row(drafted ",Lignite,Diesel\n,kt,kt\nImports,7,3\nExports,-2,-1\n", { product = "Lignite" }).unit, "kt")
  t.contains(t.row(rows, { product = "Diesel" }).why, '"drums"')
end)

t.test("labels and names stay text", function()
  local name = 'it"s ]] a.csv'
  local folder = t.folder { [name] = balance:gsub("Zorbal", '"=HYPERLINK(""x"")"') }
  t.ok(command:gsub("a%.csv", t.quote(name)), folder)
  t.contains(t.read(folder .. "/mine/mapping.csv"), '\n"\'=HYPERLINK(""x"")",')
  t.shell("sed -i 's/,? /,/; s/,?,/,skip,/' mine/mapping.csv", folder)
  t.ok("run mine", folder)
end)

t.test("a table of ours, or a file that an importer knows, is copied and runs at once", function()
  local folder = t.folder { ["a.csv"] = "fuel,flow,value\nnatural gas,imports,1000\n" }
  t.refused("init mine --from a.csv --year 2020 --unit TJ", folder, "--country")
  t.ok(command .. " --basis gross", folder)
  t.equal(t.exists(folder .. "/mine/mapping.csv"), false)
  t.near(t.total("mine", folder), 900 * 15.3 * 44 / 12000)
  local known = t.root .. "/tests/release/inputs/importers/ireland.xlsx"
  t.ok("init irish --from " .. t.quote(known), folder)
  t.equal(t.read(folder .. "/irish/ireland.xlsx"), t.read(known))
  t.equal(t.ok("run irish --format csv", folder).out, t.ok("run --format csv " .. t.quote(known)).out)
end)

t.test("nothing is written over, and nothing at all while something is lacking", function()
  local folder = t.folder { ["a.csv"] = balance, ["b.csv"] = "Dear reader\n", ["mine/mapping.csv"] = "keep" }
  t.refused("init new --from a.csv --year 2020", folder, "does not state its country or unit", "--country and --unit")
  t.refused("init new --from b.csv", folder, "b.csv")
  t.refused("init new --from c.csv", folder, "no table or workbook")
  t.refused(command, folder, "exists already, and nothing was written")
  t.equal(
    t.shell("ls -A . mine; cat mine/mapping.csv", folder).out,
    ".:\na.csv\nb.csv\nmine\n\nmine:\nmapping.csv\nkeep"
  )
  t.equal(t.run("init new --year 2020", folder).status, 2)
  t.ok(command:gsub("mine", "."), folder)
  t.equal(t.read(folder .. "/a.csv"), balance)
end)
