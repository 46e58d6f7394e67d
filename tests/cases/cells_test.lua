-- Cells as people type them. Crude oil has 20 t C/TJ, so 300 TJ give 22 kt of CO2.
local t = require "tests.support"

local given = " --country KEN --year 2019"

local function file(text)
  return { ["d.csv"] = text }
end

local function with_stock(imports, change, more)
  local form = "fuel;flow;value;unit\ncrude_oil;imports;%s;TJ\ncrude_oil;stock_change;%s;TJ\n%s"
  return file(form:format(imports, change, more or ""))
end

t.test("a negative number may be in brackets, or end with its sign", function()
  for _, case in ipairs { { 248, "(52)" }, { 248, "52-" }, { 295, "5-" }, { "247,5", "(52,5)" }, { 100, "(200)" } } do
    t.near(t.total("d.csv" .. given, with_stock(case[1], case[2])), 22)
  end
  t.near(t.total("d.csv" .. given, with_stock(347, "(5)", "crude_oil;production;(52);TJ\n")), 22)
  t.near(t.total("d.csv" .. given, with_stock(248, "(52)", "(1) Provisional\n")), 22)
  t.near(t.total("d.csv" .. given, file "fuel,unit,imports,stock_change\ncrude_oil,TJ,248,(52)\n"), 22)
  t.near(t.total("d.csv" .. given, file "flow,unit,lignite,crude_oil\nstock_change,TJ,0,(30)\n"), 2.2)
end)

t.test("what may be a footnote mark or a remark is not taken for a negative number", function()
  for _, case in ipairs {
    { "(1)" },
    { "(1,2)" },
    { "(2018)" },
    { "2018-" },
    { "(12)", "(12) Included in imports\n" },
    { "(12)", "12) Included in imports\n" },
    { "(12)", "(12);Included in imports\n" },
    { "(3)", "lignite (3);stock_change;(520);TJ\n" },
  } do
    t.refused("run d.csv" .. given, with_stock(300, case[1], case[2]), "d.csv:3", "or a footnote mark", "a minus sign")
  end
end)

t.test("a superscript after a figure is a footnote mark, unless it may be a power of ten", function()
  t.near(t.total("d.csv" .. given, with_stock("300²", "NO¹")), 22)
  t.refused("run d.csv" .. given, with_stock("10³", 0), '"10³" has a superscript')
end)

t.test("a year may be its first or last day, in a cell or a heading", function()
  for _, day in ipairs { "2019-01-01", "31/12/2019", "2019-12-31 00:00:00" } do
    for _, form in ipairs {
      "year,fuel,flow,value,unit\n%s,crude_oil,imports,300,TJ\n",
      "fuel,flow,unit,%s\ncrude_oil,imports,TJ,300\n",
    } do
      local ran = t.ok("run d.csv --country KEN --format csv", file(form:format(day)))
      t.near(t.row(t.csv(ran.out), { level = "total", year = 2019 }).co2_kt, 22)
    end
  end
end)

t.test("January does not pass for its year among other months", function()
  for _, text in ipairs {
    "fuel,flow,unit,2019-01-01,2019-02-01\ncrude_oil,imports,TJ,300,300\n",
    "year,fuel,flow,value,unit\n2019-01-01,crude_oil,imports,300,TJ\n2019-02-01,crude_oil,imports,300,TJ\n",
  } do
    t.refused("run d.csv --country KEN", file(text), '"2019-02-01" is not a year, but a date within one', "add up")
  end
end)

t.test("a fiscal year is named as one, with the way out", function()
  for _, year in ipairs { "2018/19", "2018-19", "2018–19", "FY2019", "FY 18/19", "2018/2019", "2018-2019", "1999/00" } do
    for _, form in ipairs {
      "year,fuel,flow,value,unit\n%s,crude_oil,imports,300,TJ\n",
      "fuel,flow,unit,%s\ncrude_oil,imports,TJ,300\n",
    } do
      t.refused("run d.csv --country KEN", file(form:format(year)), year .. '" is a fiscal year', "is to count as")
    end
  end
  local files = with_stock(300, 0)
  files["f.csv"] = "fuel,factor,value,unit,year\ncrude_oil,carbon_content,30,t C/TJ,2018/19\n"
  t.refused("run d.csv --factors f.csv" .. given, files, 'f.csv:2: "2018/19" is a fiscal year')
  files["f.csv"] = files["f.csv"]:gsub("2018/19", "2018-2019")
  t.near(t.total("d.csv --factors f.csv" .. given, files), 33)
  t.contains(t.run("run d.csv --country KEN --year 2018/19", files).err, "is a fiscal year")
end)

t.test("a quote that swallows a row is refused", function()
  local start = "country,fuel,flow,value,unit,source\nKEN,crude_oil,imports,300,TJ,Ministry\n"
  for _, rows in ipairs {
    'KEN,lignite,imports,1,TJ,"\nKEN,peat,imports,1,TJ,"\n',
    'KEN,lignite,imports,NO,TJ,"\r\nKEN,peat,imports,NO,TJ, " \r\n',
    '",lignite,imports,1,TJ\n",peat,imports,1,TJ\n',
    'KEN,lignite,imports,1,",a\nKEN,peat,imports,1,",b\n',
    'KEN,lignite,imports,1,TJ,"\nKEN,peat,imports,1,TJ\nKEN,coking_coal,imports,1,TJ,"',
    'KEN,lignite,imports,1,TJ,"about\nKEN,peat,imports,1,TJ,pipe of 12"\n',
    'KEN,lignite,imports,1,TJ,"\n',
  } do
    for _, delimiter in ipairs { ",", ";", "\t" } do
      local text = (start .. rows):gsub(",", delimiter)
      t.refused("run d.csv --year 2019", file(text), "d.csv:3: a quote opens here", "ditto mark")
    end
  end
end)

t.test("a remark or a heading may have several lines", function()
  for _, remark in ipairs {
    "Ministry,\nyearbook",
    "\nMinistry\n",
    "revised in\n2015, 2016, 2017, 2018, 2019",
    "see\nbooks, papers, letters, notes, and more",
  } do
    local text = ('fuel,"Imports\n(TJ)",source\ncrude_oil,300,"%s"\n'):format(remark)
    t.near(t.total("d.csv" .. given, file(text)), 22)
  end
end)
