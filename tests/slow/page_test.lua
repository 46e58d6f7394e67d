-- Chromium opens the report on a phone's screen and a desk's, with every row open.
local t = require "tests.support"

local browser = "timeout 60 chromium --no-sandbox --headless --disable-gpu --disable-quic --no-first-run \z
  --disable-background-networking --disable-component-update --disable-sync --hide-scrollbars \z
  --allow-file-access-from-files --enable-logging=stderr --user-data-dir=profile --dump-dom"

-- The browser's window is never as narrow as a phone, so the page is in frames.
local frames = [[
<!DOCTYPE html><link rel="icon" href="data:,">
<script>
function look(frame) {
  const page = frame.contentDocument, view = frame.contentWindow, faults = [];
  const fault = (what, node) => faults.push(`${view.innerWidth}px: ${what}: ${node.textContent.slice(0, 60)}`);
  page.querySelectorAll("details").forEach(row => row.open = true);
  for (const node of page.body.querySelectorAll("*")) {
    const box = node.getBoundingClientRect();
    if (box.width && (box.left < 0 || box.right > view.innerWidth + 0.5)) fault("off the screen", node);
    if (node.matches("td, th, .card, .row > span") && node.scrollWidth > node.clientWidth + 1) fault("too wide", node);
    if (node.matches(".row > span + span, td.figure") && /^[-+\d,.*]+$/.test(node.textContent)) {
      const range = page.createRange();
      range.selectNodeContents(node);
      if (range.getClientRects().length > 1) fault("a number breaks", node);
    }
    if (node.matches(".rows li") && node.scrollHeight > node.clientHeight + 1) fault("too high", node);
  }
  for (const chart of page.querySelectorAll("figure svg")) {
    const boxes = [...chart.querySelectorAll("text")].map(text => text.getBoundingClientRect());
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    if (boxes.some((a, i) => boxes.slice(0, i).some(b => meet(a, b)))) fault("labels overlap", chart);
  }
  if (page.documentElement.scrollWidth > view.innerWidth) fault("scrolls sideways", page.querySelector("h1"));
  for (const request of view.performance.getEntriesByType("resource")) faults.push("requests " + request.name);
  if (page.scripts.length || !page.querySelector("figure")) faults.push("has a script, or no chart");
  document.querySelector("pre").append(faults.map(text => text + "\n").join(""), `seen at ${view.innerWidth}\n`);
}
</script>
<pre></pre>
<iframe src="PAGE" style="width: 375px; border: 0" onload="look(this)"></iframe>
<iframe src="PAGE" style="width: 1280px; border: 0" onload="look(this)"></iframe>
]]

local function faults(path)
  local folder = t.folder { ["frames.html"] = frames:gsub("PAGE", "file://" .. path) }
  local ran = t.shell(browser .. " frames.html", folder)
  local seen = assert(ran.out:match "<pre>(.-)</pre>", ran.err)
  t.contains(seen, "seen at 375\n", "seen at 1280\n")
  return seen:gsub("seen at %d+\n", "") .. (ran.err:match "CONSOLE[^\n]*" or "")
end

local function write(arguments, where)
  local out = t.folder() .. "/out"
  t.ok(("run %s --out %s"):format(arguments, out), where)
  return out
end

t.test("the faults that are looked for can be seen", function()
  local folder = t.folder { ["bad.html"] = '<h1 style="width: 500px">a</h1><script>broken()</script>' }
  t.contains(faults(folder .. "/bad.html"), "375px: off the screen", "has a script", "broken is not defined")
end)

for _, name in ipairs { "usa-2007", "exampland" } do
  t.test(name .. " has no error, no request and nothing clipped", function()
    t.equal(faults(write("scripts/inventories/" .. name) .. "/report.html"), "")
  end)
end

t.test("nor have forty years of several countries, with long names and large figures", function()
  local long, rows = ("Longname"):rep(9), { "country,year,fuel,flow,value,unit" }
  for country, size in pairs { CHN = 2e8, TUV = 3, [long] = 1e5 } do
    for year = 1981, 2020 do
      for flow, share in pairs { imports = 1, road = 0.9 + year % 7 / 50, losses = 1e-5 } do
        rows[#rows + 1] = ("%s,%d,natural_gas,%s,%f,TJ"):format(country, year, flow, size * share * (year - 1960) / 60)
      end
    end
  end
  local deduct = 'return function(b) b:deduct { fuel = "natural_gas", amount = "1 TJ", reason = "%s" } end'
  local out = write("supply.csv --adjust ./" .. long .. ".lua", {
    ["supply.csv"] = table.concat(rows, "\n") .. "\n",
    [long .. ".lua"] = deduct:format(long),
  })
  for _, folder in ipairs { "", "/CHN", "/TUV", "/" .. long:sub(1, 40) } do
    t.equal(faults(out .. folder .. "/report.html"), "")
  end
end)

t.test("nor has a whole energy balance", function()
  local out = write(t.quote(t.shared "balances/eurostat/2019/DEU.csv") .. " --country DEU --year 2019 --unit TJ")
  t.equal(faults(out .. "/report.html"), "")
end)

t.test("nor has the whole sector, with fugitive emissions", function()
  local out = write(t.quote(t.shared "balances/undata/2025-01") .. " --country NGA --year 2015-2019 --adjust fugitive")
  t.equal(faults(out .. "/report.html"), "")
end)

t.test("nor has a submitted workbook", function()
  local out = write(t.quote(t.shared "unfccc/ITA-CRT-2025-V0.2-2023-20250313-134808_started.xlsx"))
  t.equal(faults(out .. "/report.html"), "")
end)

t.test("nor has the page of a recalculation", function()
  local folder = t.folder { ["f.csv"] = "fuel,factor,value,unit\nnatural_gas,carbon_content,16,t C/TJ\n" }
  local tierland = t.root .. "/scripts/inventories/tierland"
  t.ok(("run %s --factors f.csv --out new"):format(tierland), folder)
  t.ok(("diff %s new --out out"):format(tierland), folder)
  t.equal(faults(folder .. "/out/recalculation.html"), "")
end)
