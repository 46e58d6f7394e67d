-- A small made-up submission whose tables all agree, in the CRT layout or the CRF's:
--
--   local folder = submission { ["Table1.D"] = { "1000", "1200" } }      writes book.xlsx, with one text replaced
--
-- A sheet's entry is pairs of an old text, which must be there, and a new one; or false to leave the sheet out.
-- The other fields are is_crf, title, year, country, name and folder.
-- A label "CRT^CRF" differs between the layouts.
local t = require "tests.support"
local workbook = require "tests.workbook"

local combustion = [[
GREENHOUSE GAS SOURCE AND SINK CATEGORIES|AGGREGATE ACTIVITY DATA||IMPLIED EMISSION FACTORS|||EMISSIONS|||AMOUNT CAPTURED^
|Consumption||CO2 (1)|CH4|N2O|CO2 (2,3)|CH4|N2O|CO2
|||||||||^Amount captured
|(TJ)|NCV/GCV (5)|(t/TJ)|(kg/TJ)||(kt)
]]

local sheets = {
  {
    "Table1",
    [[
GREENHOUSE GAS SOURCE AND SINK CATEGORIES|CO2|CH4|N2O|NOX|Total GHG emissions (1)^
|(kt)
Total Energy|625.4|4.167|0.0107|3|744.9115^
1.A. Fuel combustion activities^A. Fuel combustion activities|622.4|0.167|0.0107|3
1.A.1. Energy industries^1. Energy industries|420|0.008|0.0008|1
1.A.1.a. Public electricity and heat production^a. Public electricity and heat production|420|0.008|0.0008|1
1.A.2. Manufacturing industries^2. Manufacturing industries|55|0.001|0.0001
1.A.2.g. Other^g. Other (please specify)|55|0.001|0.0001
1.A.3. Transport^3. Transport|147.4|0.008|0.0078|2
1.A.3.b. Road transportation^b. Road transportation|147.4|0.008|0.0078|2
1.A.4. Other sectors^4. Other sectors|NO|0.15|0.002
1.A.4.b. Residential^b. Residential|NO|0.15|0.002
1.B. Fugitive emissions from fuels^B. Fugitive emissions from fuels|3|4|NO
1.B.1. Solid fuels^1. Solid fuels|NA|3|NO
1.B.1.a. Coal mining and handling^a. Coal mining and handling|NA|3|NO
1.B.2. Oil and natural gas^2. Oil and natural gas|3|1|NO
1.B.2.b. Natural gas^b. Natural gas|NE|1
1.B.2.c. Venting and flaring^c. Venting and flaring|3|IE|NO
1.C. CO2 Transport and storage^C. CO2 Transport and storage|NO
1.D. Memo items: (3)^Memo items: (1)
1.D.1. International bunkers^International bunkers|73.7|0.007|0.002
1.D.1.b.Navigation^Navigation|73.7|0.007|0.002
1.D.3. CO2 emissions from biomass^CO2 emissions from biomass|56
1.D.4. CO2 captured^CO2 captured|20
(1) A footnote|5
]],
  },
  {
    "Table1.A(a)s1",
    combustion .. [[
1.A. Fuel combustion|11500|NCV||||622.4|0.167|0.0107|-20^20
Liquid fuels|2000|NCV|73.7|4|3.9|147.4|0.008|0.0078|NO
Gaseous fuels (6)|9000|NCV|55|1|0.1|475|0.009|0.0009|-20^20
Biomass (3)|500|NCV|112|300|4|56^|0.15|0.002|NO
1.A.1. Energy industries|8000|NCV||||420|0.008|0.0008|-20^20
Solid fuels|NO|NCV|NO|NO|NO|NO|NO|NO|NO
Gaseous fuels(6)|8000|NCV|55|1|0.1|420|0.008|0.0008|-20^20
1.A.1.a. Public electricity and heat production (9)^a.  Public electricity(7)|8000|NCV||||420|0.008|0.0008|-20^20
Solid fuels|NO|NCV|NO|NO|NO|NO|NO|NO|NO
Gaseous fuels|8000|NCV|55|1|0.1|420|0.008|0.0008|-20^20
]],
  },
  {
    "Table1.A(a)s2",
    combustion .. [[
1.A.2 Manufacturing industries and construction|1000|NCV||||55|0.001|0.0001|NO
Gaseous fuels|1000|NCV|55|1|0.1|55|0.001|0.0001|NO
1.A.2.g. Other (11)^g. Other (please specify)(9)|1000|NCV||||55|0.001|0.0001|NO
]],
  },
  {
    "Table1.A(a)s3",
    combustion .. [[
1.A.3  Transport|2000|NCV||||147.4|0.008|0.0078
Liquid fuels|2000|NCV|73.7|4|3.9|147.4|0.008|0.0078
1.A.3.b.  Road transportation (13)^b.  Road transportation(11)|2000|NCV||||147.4|0.008|0.0078
Diesel oil|1900|NCV|73.7|4|4|140.03|0.0076|0.0076
Other liquid fuels|100|NCV|73.7|4|2|7.37|0.0004|0.0002
1.A.3.b.i.  Cars^i.  Cars|2000|NCV||||147.4|0.008|0.0078
Gasoline|IE|NCV|IE|IE|IE|IE|IE|IE
Diesel oil|1900|NCV|73.7|4|4|140.03|0.0076|0.0076
Other liquid fuels (please specify)|100|NCV||||7.37|0.0004|0.0002
Diesel Oil|60|NCV|73.7|4|2|4.422|0.00024|0.00012
Lubricants|40|NCV|73.7|4|2|2.948|0.00016|0.00008
Gaseous fuels|NO|NCV|NO|NO|NO|NO|NO|NO
]],
  },
  {
    "Table1.A(a)s4",
    combustion .. [[
1.A.4  Other sectors|500|NCV||||NO|0.15|0.002|NO
Biomass|500|NCV|112|300|4|56|0.15|0.002|NO
1.A.4.b.  Residential^b.  Residential(13)|500|NCV||||NO|0.15|0.002|NO
1.A.4.b.iii  Other (please specify)|500|NCV||||NO|0.15|0.002|NO
Stoves|300|NCV||||NO|0.09|0.0012|NO
Biomass|300|NCV|112|300|4|33.6|0.09|0.0012|NO
Other fossil fuels (please specify)|NO|NCV||||NO|NO|NO|NO
Saunas|200|NCV||||NO|0.06|0.0008|NO
Biomass|200|NCV|112|300|4|22.4|0.06|0.0008|NO
Information item: (16)
Biomass|77|NCV|100|1|1|7.7|1|1
]],
  },
  {
    "Table1.A(b)",
    "FUEL TYPES|||Unit|Production|Imports|Exports|International bunkers|Stock change|Apparent consumption|\z
    Conversion factor|NCV/GCV|Apparent consumption|Carbon emission factor|Carbon content|Carbon stored|\z
    Net carbon emissions|Fraction of carbon|Actual CO2 emissions\n" .. [[
||Gas/diesel oil|TJ||3000|NO|1000|NO|2000|1|NCV|2000|20.1|40.2|NO|40.2|1|147.4
Liquid fossil totals||||||||||||2000||40.2|NO|40.2||147.4
||Natural gas (dry)|TJ|10000|NO|NO||NO|10000|1|NCV|10000|15|150|15|135|1|495
Gaseous fossil totals||||||||||||10000||150|15|135||495
Total||||||||||||12000||190.2|15|175.2||642.4
]],
  },
  {
    "Table1.A(c)",
    [[
FUEL TYPES
Liquid fuels|2|2|147.4|2|147.4|0|0
Gaseous fuels|10|9|495|9|495|0|0
Total|12|11|642.4|11|642.4|0|0
]],
  },
  { "Table1.A(d)", "FUEL TYPE\n||Natural gas (dry)|1000|15|15|55\n" },
  {
    "Table1.B.1",
    [[
GREENHOUSE GAS SOURCE AND|ACTIVITY DATA|IMPLIED EMISSION FACTORS||EMISSIONS||RECOVERY/FLARING^
SINK CATEGORIES|Amount of fuel produced|CH4 (3)|CO2|CH4|CO2^|CH4^CO2
||||^Recovery/Flaring(2)|^Emissions(3)|^Emissions
|(Mt)|(kg/t)||(kt)
1. B. 1. a. Coal mining and handling|0.5|||3^1|NA^3|-1^NA
1.B.1.a.i. Underground mines (4)^i. Underground mines(4)|0.5|8|NA|3^1|NA^3|-1^NA
1.B.1.a.i.1. Mining activities^Mining activities||7|NA|2.5^1|NA^2.5|-1^NA
1.B.1.a.i.2. Post-mining activities^Post-mining activities||1|NA|0.5^NO|NA^0.5|NO^NA
]],
  },
  {
    "Table1.B.2",
    [[
GREENHOUSE GAS SOURCE AND|ACTIVITY DATA (1)|||IMPLIED EMISSION FACTORS|||EMISSIONS
SINK CATEGORIES|Description (1)|Unit (1)|Value|CO2 (3)|CH4|N2O|CO2 (4)|CH4 (5)|N2O
||||(kg/unit) (6)|||(kt)
1.B.2.b. Natural gas^1. B. 2. b. Natural gas|||||||NE|1
1.B.2.b.v. Distribution^5. Distribution|Pipeline length|km|4000|NE|250||NE|1
1.B.2.c. Venting and flaring^1. B. 2. c. Venting and flaring|||||||3|IE|NO
1.B.2.c.ii. Flaring (9)^Flaring(8)|||||||3|IE|NO
1.B.2.c.ii.2. Gas^ii. Gas|gas flared|Mm3|1.5|2000000|IE|NO|3|IE|NO
]],
  },
  {
    "Table1.C",
    [[
GREENHOUSE GAS SOURCE AND|ACTIVITY DATA|IMPLIED EMISSION FACTORS|EMISSIONS
SINK CATEGORIES|CO2 transported or injected (1)|CO2|CO2 (2)
|(kt)|(kg/kt)|(kt)
1.C.1. Transport of CO2^1. Transport of CO2|||NO
1.C.1.a. Pipelines^a. Pipelines|20|NO|NO
Information item (kt CO2)
Total amount captured for storage|||20
]],
  },
  {
    "Table1.D",
    [[
GREENHOUSE GAS SOURCE|ACTIVITY DATA|IMPLIED EMISSION FACTORS|||EMISSIONS||||Fuel
AND SINK CATEGORIES|Consumption|CO2|CH4|N2O|CO2|CH4|N2O||consumption
|(TJ)|(t/TJ)|(kg/TJ)||(kt)||||Aviation
1.D.1.b. International navigation^International navigation (marine bunkers)|1000||||73.7|0.007|0.002||Marine
Gas/diesel oil|1000|73.7|7|2|73.7|0.007|0.002
]],
  },
  {
    "Summary3",
    [[
GREENHOUSE GAS SOURCE AND SINK|CO2||CH4
CATEGORIES|Method applied|Emission factor|Method applied|Emission factor
1.A. Fuel combustion^A. Fuel combustion|T1,T2|CS|T1|D
1.A.1. Energy industries^1. Energy industries|T2,NA|CS|T1,NA|D
2. Industrial processes|T3|PS|T3|PS
]],
  },
  {
    "Table9",
    [[
GHG|Sector|Source/sink category|Explanation
CO2|Energy|1.B.2.b.v. Distribution^1.B  Fugitive Emissions/1.B.2.b  Natural Gas/1.B.2.b.5  Distribution|It is minute.
GHG|Source/sink category|Allocation as per IPCC Guidelines|Allocation used by the Party|Explanation
CO2|1.A.3.b.i. Cars > Gasoline^1.AA  Fuel Combustion/1.A.3.b.i  Cars/Gasoline||1.A.5.b|Only the army has any.
CH4|1.A.3.b.i. Cars > Gasoline^1.AA  Fuel Combustion/1.A.3.b.i  Cars/Gasoline||1.A.5.b
|Sectors/Totals > Energy > Fugitive emissions from fuels > Oil and natural gas > Venting and flaring||1.B.2.b.v
N2O|Energy|1.A.3.b Road transportation \ All fuels|1.A.5.b
]],
  },
}

local function edited(text, edits)
  for i = 1, #edits, 2 do
    local first, last = text:find(edits[i], 1, true)
    assert(first, edits[i])
    text = text:sub(1, first - 1) .. edits[i + 1] .. text:sub(last + 1)
  end
  return text
end

-- The CRT begins in column B. Each sheet's table begins in row 4.
local function rows_of(text, given)
  local right, rows = ("|"):rep(18), {}
  local title = given.title or "TABLE"
  local heading = ("%s%s%s\n\n%s%s\n"):format(title, right, given.year or 2020, right, given.country or "Malta")
  for line in (heading .. text):gmatch("([^\n]*)\n") do
    local row = given.is_crf and {} or { false }
    for cell in (line .. "|"):gmatch("([^|]*)|") do
      local shown = cell:match(given.is_crf and "[^^]*$" or "^[^^]*")
      row[#row + 1] = tonumber(shown) or shown ~= "" and shown
    end
    rows[#rows + 1] = row
  end
  return rows
end

return function(given)
  local folder, list = given.folder or t.folder(), {}
  for _, sheet in ipairs(sheets) do
    local name, text = table.unpack(sheet)
    text = given[name] ~= false and edited(text, given[name] or {})
    if text and given.is_crf and name == "Table1" then
      local header, first, second = text:match "^(.-\n.-\n)(.-\n)(1%.A%.4%..*)$"
      list[#list + 1] = { "Table1s1", rows_of(header .. first, given) }
      list[#list + 1] = { "Table1s2", rows_of(header .. second, given) }
    elseif text then
      list[#list + 1] = { given.is_crf and name == "Summary3" and "Summary3s1" or name, rows_of(text, given) }
    end
  end
  workbook(folder .. "/" .. (given.name or "book.xlsx"), list)
  return folder
end
