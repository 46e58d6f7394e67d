local supply_check = require "refcarbon.importers.lib.supply_check"

local last_place

return {
  read = function(file, out, options)
    local sheet = file:sheet()
    assert(file.name == "ministry.csv" and #file.sheets == 0 and sheet:row(1)[1] == "Produit")
    assert(out:wants "MLT" and not out:wants "FRA")
    for row in sheet:rows(2) do
      local year, imports, draw = row:value(2), row:value(3, ","), row:value(4)
      out:basis { basis = "net", year = year }
      local detail = ("%s, line %d"):format(row[1], row.line)
      out:add { year = year, fuel = "gas_diesel_oil", flow = "imports", value = imports * options.scale, detail = detail, place = row:place(3) }
      out:add { year = year, fuel = "olive_stones", flow = "production", value = draw, unit = "TJ", place = row:place(4) }
      out:sectoral { year = year, group = "liquid", co2_kt = 700, place = row:place() }
      local parts = { imports, tonumber(draw) or 0 }
      local supply = { country = "MLT", year = year, product = row[1], parts = parts, total = row:value(5), unit = "kt", place = row:place(5) }
      if not supply_check(out, supply) then
        out:notice { text = "ask the ministry", kind = "ask", country = "MLT", year = year, place = row:place(), sectoral = false }
      end
      last_place = row:place()
    end
    if options.refuse then
      out:error { text = "refused by the importer", country = "MLT", year = 2020, place = last_place }
    end
  end,
  finish = function(out, options)
    out:fuel { fuel = "olive_stones", name = "Olive stones", group = "biomass", kind = "primary", place = last_place }
    out:factor { fuel = "olive_stones", factor = "carbon_content", value = 14 * options.scale, unit = "t C/TJ", place = last_place }
  end,
}
