-- Tables in French, Spanish and Portuguese. Figures are worked out from the defaults of the 2006 Guidelines.
local t = require "tests.support"
local workbook = require "tests.workbook"

local function co2(tj, carbon_content)
  return tj * carbon_content / 1000 * 44 / 12
end
local CRUDE, DIESEL, GAS, LIGNITE = 20.0, 20.2, 15.3, 27.6

local ENGLISH = "country,year,fuel,flow,value,unit\n"
local FRENCH = "Pays;Année;Combustible;Flux;Valeur;Unité\n"

local function script(text, files)
  files = files or {}
  files["s.lua"] = 'local rc = require "refcarbon"\n' .. text
  return t.ok("script --allow-read . s.lua", files).out
end

local function quiet_total(arguments, files)
  local ran = t.ok("run --format csv " .. arguments, files)
  t.equal(ran.err, "")
  return t.row(t.csv(ran.out), { level = "total" }).co2_kt
end

t.test("a long table in each language", function()
  for _, text in ipairs {
    FRENCH .. "Sénégal;2019;Pétrole brut;Importations;1 200,5;ktep\nSénégal;2019;Gazole;Soutes maritimes;40;kt\n",
    "País,Año,Combustible,Flujo,Valor,Unidad\nPerú,2019,Petróleo crudo,Importaciones,1200.5,miles de tep\n\z
      Perú,2019,Gasóleo,Búnkeres marítimos,40000,toneladas\n",
    "PAIS;ANO;COMBUSTIVEL;FLUXO;VALOR;UNIDADE\nBrasil;2019;Petróleo bruto;Importação;1200,5;10³ tep\n\z
      Brasil;2019;Óleo diesel (1);Bancas marítimas;40;mil t\n",
  } do
    t.near(quiet_total("d.csv", { ["d.csv"] = text }), co2(1200.5 * 41.868, CRUDE) - co2(40 * 43, DIESEL))
  end
end)

t.test("wide tables, with flows or fuels across and units in the headings", function()
  for _, text in ipairs {
    "Produit,Importations (ktep),Exportations (en milliers de tep),Remarques\nGaz naturel,30,10,révisé en 2021\n",
    "Flujo,Gas natural (ktep)\nImportaciones,30\nExportaciones,10\n",
    "Produto,Importação,Exportação\nUnidade,mil tep,mil tep\nGás natural,30,10\nFonte: EPE,2020\n",
  } do
    t.near(quiet_total("d.csv --country SEN --year 2019", { ["d.csv"] = text }), co2(20 * 41.868, GAS))
  end
end)

t.test("PCS is gross and PCI is net", function()
  for word, share in pairs { PCS = 0.9, Brut = 0.9, ["poder calorífico superior"] = 0.9, PCI = 1, neto = 1 } do
    local text = "Pays;Année;Combustible;Flux;Valeur;Unité;Base\nSEN;2019;Gaz naturel;Production;100;TJ;" .. word
    t.near(t.total("d.csv", { ["d.csv"] = text .. "\n" }), co2(100 * share, GAS))
  end
end)

t.test("factors, fuels and sectoral tables", function()
  local files = {
    ["d.csv"] = ENGLISH .. "SEN,2019,gas_diesel_oil,imports,10,kt\nSEN,2019,pneus,imports,100,TJ\n",
    ["f/f.csv"] = "Combustible,Facteur,Valeur,Unité,Flux\nGazole,Pouvoir calorifique,1,tep/t,Importations\n\z
      Liquides,Fraction oxydée,50,pour cent,\npneus,Teneur en carbone,30,t de carbone/TJ,\n\z
      Autres fossiles,Fraction oxydée,1,,\n",
    ["f/c.csv"] = "Combustible,Nom,Groupe,Type\npneus,Pneus usés,Autres fossiles,Primaire\n",
    ["s.csv"] = "País,Año,Grupo,CO2 (kt)\nSenegal,2019,Combustibles líquidos,15\nSenegal,2019,Totales,15\n",
  }
  t.near(t.total("d.csv --factors f", files), co2(418.68, DIESEL) / 2 + co2(100, 30))
  local compared = t.csv(t.ok("compare --format csv d.csv s.csv --factors f", files).out)
  t.equal(t.row(compared, { group = "liquid" }).sectoral_co2_kt, 15)
end)

t.test("a total row is left out, and a mine named Soma is not", function()
  local text = "Combustible,Flux,Valeur,Unité,Détail\nLignite,Production,60,TJ,A\nLignite,Production,40,TJ,B\n"
  local how = "d.csv --country X --year 2019"
  for _, row in ipairs { "Lignite,Production,100,TJ,Ensemble", "Tous produits,Production,100,TJ,", "Totaux,,100,," } do
    t.near(t.total(how, { ["d.csv"] = text .. row .. "\n" }), co2(100, LIGNITE))
  end
  t.near(t.total(how, { ["d.csv"] = text .. "Lignite,Production,50,TJ,Soma\n" }), co2(150, LIGNITE))
  t.refused("run " .. how, { ["d.csv"] = text .. "Lignite,Production,50,TJ,Totais\n" }, "is not the sum")
  t.contains(t.ok("run " .. how, { ["d.csv"] = text .. "Lignite,Production,5,TJ,dont nord\n" }).err, "is added to")
end)

t.test("units", function()
  for unit, english in pairs {
    tep = "41.868 GJ",
    Mtep = "41868 TJ",
    kTEP = "41.868 TJ",
    ["milliers de tonnes"] = "1 kt",
    ["Millions de tonnes d’équivalent pétrole"] = "41868 TJ",
    ["milliards de mètres cubes"] = "1e9 m3",
    ["mil m³"] = "1000 m3",
    ["mil millones de m3"] = "1e9 m3",
    ["miles de barriles"] = "158.987294928 m3",
    ["milhões de litros"] = "1000 m3",
    ["toneladas cortas"] = "907.18474 kg",
    ["TJ par kilotonne"] = "1 MJ/kg",
    ["tep/mil m³"] = "41.868 MJ/m3",
    ["kt de CO2"] = "1000 t CO2",
  } do
    t.near(tonumber(script(("print((rc.quantity(1, %q) / rc.quantity %q):number())"):format(unit, english))), 1)
  end
end)

t.test("a unit with two readings is refused", function()
  for _, unit in ipairs {
    "billones de m3",
    "billion de tonnes",
    "biliões de toneladas",
    "mil tonnes",
    "mil barrels",
    "mil Btu",
    "mil. t",
    "mtep",
    "galones",
    "en",
  } do
    t.refused("run d.csv", { ["d.csv"] = ("%sSEN,2019,lignite,imports,1,%s\n"):format(ENGLISH, unit) }, unit)
  end
end)

t.test("a fuel that differs from country to country is refused", function()
  for _, fuel in ipairs { "Petróleo", "Nafta", "Kérosène", "Fioul", "Carbón", "Charbon", "Parafina", "Coque" } do
    local text = ("%sSEN,2019,%s,imports,1,TJ\n"):format(ENGLISH, fuel)
    t.refused("run d.csv", { ["d.csv"] = text }, ('"%s" is ambiguous; write '):format(fuel))
  end
end)

t.test("every fuel and flow of the list is one that a run knows", function()
  local checks = {}
  for _, row in ipairs(t.csv(t.read "factors/words.csv")) do
    for word in ("%s;%s;%s"):format(row.fr, row.es, row.pt):gmatch "[^;]+" do
      if row.kind == "fuel" or row.kind == "flow" then
        checks[#checks + 1] = ("assert(b:%s(%q).id == %q, %q)"):format(row.kind, word, row.meaning, word)
      end
    end
  end
  assert(#checks > 400)
  t.ok("run d.csv --adjust ./a.lua", {
    ["d.csv"] = ENGLISH .. "SEN,2019,lignite,imports,1,TJ\n",
    ["a.lua"] = "return function(b)\n" .. table.concat(checks, "\n") .. "\nend",
  })
end)

t.test("an English column, or sheet, comes before its translation", function()
  local text = "country,year,fuel,flow,value,unit,Combustible,Valeur,Base,Facteur\n\z
    SEN,2019,lignite,imports,100,TJ,Gazole,7,old,2\n"
  t.near(t.total("d.csv", { ["d.csv"] = text }), co2(100, LIGNITE))
  local folder = t.folder()
  workbook(folder .. "/d.xlsx", {
    { "Calculs", { { "Combustible", "Importations" }, { "Gazole", 7 } } },
    { "Data", { { "fuel", "imports" }, { "lignite", 100 } } },
  })
  t.near(t.total("d.xlsx --country SEN --year 2019 --unit TJ", folder), co2(100, LIGNITE))
end)

t.test("a fuel of the user's own comes before a translation", function()
  local files = {
    ["d.csv"] = ENGLISH .. "SEN,2019,Gazole,imports,100,TJ\nSEN,2019,diesel,imports,10,TJ\n",
    ["f/fuels.csv"] = "fuel,name,group,kind\nb7,Gazole,liquid,secondary\n",
    ["f/factors.csv"] = "fuel,factor,value,unit\nGazole,carbon_content,18,t C/TJ\nb7,fraction_oxidised,1,\n",
  }
  t.near(t.total("d.csv --factors f", files), co2(100, 18) + co2(10, DIESEL))
end)

t.test("so does a fuel or flow that a script defines, in data and in factors", function()
  local files = {
    ["d.csv"] = ENGLISH
      .. "SEN,2019,gazole,imports,100,TJ\nSEN,2019,diesel,imports,10,TJ\nSEN,2019,diesel,pertes,4,TJ\n",
    ["f.csv"] = "fuel,factor,value,unit\ngazole,carbon_content,18,t C/TJ\ngazole,fraction_oxidised,1,\n",
    ["a.lua"] = [[return function(b)
      b:define_fuel { id = "gazole", group = "liquid", kind = "secondary" }
      b:define_flow { id = "pertes", sign = -1 }
    end]],
  }
  t.near(t.total("d.csv --factors f.csv --adjust ./a.lua", files), co2(100, 18) + co2(6, DIESEL))
end)

t.test("an adjustment's table, whatever the threads; and the manifest has the words", function()
  local folder = t.folder {
    ["d.csv"] = ENGLISH .. "ESP,2019,diesel,imports,100,TJ\nDEU,2019,diesel,imports,100,TJ\n",
    ["a.csv"] = "Pays,Année,Combustible,Valeur,Unité\nEspagne,2019,Gazole,1,ktep\nAllemagne,2019,Gazole,2,ktep\n",
  }
  for threads = 1, 2 do
    local form = "run d.csv --adjust feedstocks,data=a.csv --format csv --threads %d --out o%d"
    local rows = t.csv(t.ok(form:format(threads, threads), folder).out)
    t.near(t.row(rows, { level = "total", country = "ESP" }).co2_kt, co2(100 - 41.868, DIESEL))
    t.near(t.row(rows, { level = "total", country = "DEU" }).co2_kt, co2(100 - 2 * 41.868, DIESEL))
  end
  t.contains(t.read(folder .. "/o2/manifest.json"), "factors/words.csv", "factors/country-names.csv")
  t.equal(t.shell("diff -r o1 o2", folder).out, "")
end)

t.test("a script still reads a table's columns by their own headings", function()
  local files = {
    ["d.csv"] = ENGLISH .. "SEN,2019,diesel,imports,100,TJ\n",
    ["a.csv"] = "combustible,valeur\ndiesel,30\n",
    ["b.csv"] = "year,gazole\n2019,20\n",
    ["a.lua"] = [[return function(b)
      b:each_row("a.csv", { "valeur" }, function(row)
        b:deduct { fuel = row.combustible, amount = row.valeur .. " TJ", reason = "a" }
      end)
      b:each_row("b.csv", function(row)
        b:deduct { fuel = "diesel", amount = row.gazole .. " TJ", reason = "b" }
      end)
    end]],
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = { "d.csv" }, adjust = { "./a.lua" } }',
  }
  t.near(t.total(".", files), co2(50, DIESEL))
  local read = 'local row = rc.read("t.csv")[1] print(row.pays, row.valeur, row["unité"])'
  t.equal(
    script(read, { ["t.csv"] = "Pays,Valeur,Unité\nSénégal,beaucoup,camions\n" }),
    "Sénégal\tbeaucoup\tcamions\n"
  )
end)
