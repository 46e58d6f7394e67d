-- Has Gnumeric work a workbook through. A book is what tests/cells.lua reads.
local cells = require "tests.cells"
local t = require "tests.support"

local spreadsheet = {}

-- The stored values are spoilt first, so that one which is merely kept cannot pass.
function spreadsheet.recalculated(book)
  for _, sheet in pairs(book) do
    t.write(sheet.part, (t.read(sheet.part):gsub("</f><v>.-</v>", "</f><v>-7</v>")))
  end
  local ran =
    t.shell("zip -q -r edited.xlsx . && ssconvert --recalc edited.xlsx again.xlsx", select(2, next(book)).folder)
  assert(ran.status == 0, ran.err)
  return cells(ran.folder .. "/again.xlsx")
end

-- Types a number in a cell.
function spreadsheet.enter(sheet, address, number)
  local cell = ('<c r="%s"><v>%.17g</v></c>'):format(address, number)
  local xml, count = t.read(sheet.part):gsub('<c r="' .. address .. '".-</c>', cell)
  t.equal(count, 1)
  t.write(sheet.part, xml)
end

-- Each formula of `wanted` must have the same value in `got`, on the sheets that are not `skipped`.
function spreadsheet.check_same(got, wanted, skipped)
  local count = 0
  for name, sheet in pairs(wanted) do
    for address, cell in pairs(skipped and skipped[name] and {} or sheet) do
      if cell.formula then
        local a, b = got[name][address].value, cell.value
        local is_near = tonumber(a) and tonumber(b) and math.abs(a - b) <= 1e-9 * math.max(math.abs(b), 1)
        assert(a == b or is_near, ("%s!%s = %s gives %s, not %s"):format(name, address, cell.formula, a, b))
        assert(#cell.formula < 8192, "a formula is too long for Excel")
        count = count + 1
      end
    end
  end
  assert(count > 15, count)
end

-- Every formula must give the value that is stored with it.
function spreadsheet.check_formulas(path)
  local ours = cells(path)
  local theirs = spreadsheet.recalculated(ours)
  spreadsheet.check_same(theirs, ours)
  return theirs
end

return spreadsheet
