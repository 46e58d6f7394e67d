-- The output folder's rights and names, and the standard streams.
local t = require "tests.support"

local header = "country,year,fuel,flow,value,unit\n"
local is_root = t.shell("id -u").out == "0\n"

-- Runs a line that must succeed, and gives what it printed.
local function sh(line, folder)
  local ran = t.shell("set -e; " .. line, folder)
  assert(ran.status == 0, ("%s: status %d\n%s%s"):format(line, ran.status, ran.out, ran.err))
  return ran.out
end

-- A folder with a run of two countries in "out", and new figures in new.csv.
local function after_a_run()
  local folder = t.folder {
    ["old.csv"] = header .. "A,2020,crude,imports,1,TJ\nB,2020,crude,imports,2,TJ\n",
    ["new.csv"] = header .. "A,2021,crude,imports,3,TJ\nB,2021,crude,imports,4,TJ\nC,2021,crude,imports,5,TJ\n",
    ["says.lua"] = 'return function() print "at work" end',
  }
  sh("umask 022; refcarbon run old.csv --out out", folder)
  return folder
end

local function snapshot(folder)
  return sh("find . -printf '%p %i %m\\n' | sort; find . -type f | sort | xargs sha256sum", folder)
end

local function need_attributes(folder)
  if t.shell("touch probe; setfacl -m u:1:r probe && setfattr -n user.a -v b probe; s=$?; rm probe; exit $s", folder).status ~= 0 then
    t.skip("the file system has no ACLs or extended attributes")
  end
end

local function need_root()
  if not is_root or t.shell("setpriv --reuid=4001 --regid=4001 --clear-groups true").status ~= 0 then
    t.skip("it takes root to act as other users")
  end
end

-- The words that run refcarbon as user 4001, also in group 4100, from a copy that this user can reach.
local function as_user(folder)
  need_root()
  local home = t.folder()
  sh(("cp -r %s factors scripts %s; chmod -R a+rX %s; chmod a+x %s/.."):format(t.quote(t.command), home, home, home))
  sh("chown 4001 .; chmod a+rX . *.*", folder)
  return ("setpriv --reuid=4001 --regid=4001 --groups=4100 %s/refcarbon "):format(home)
end

t.test("no file takes the place of a closed standard stream", function()
  local folder = t.folder {
    ["s.csv"] = header .. "X,2020,crude,imports,1,kt\n",
    ["odd.csv"] = "fuel,factor,value,unit\ncrude,heat_content,4.2,TJ/kt\n",
    ["says.lua"] = 'return function() print "at work" end',
  }
  local run = "refcarbon run s.csv --factors odd.csv --adjust says.lua --out "
  t.contains(t.shell(run .. "open", folder).err, "notice: ", "at work")
  for i, closing in ipairs { "2>&-", "<&-", "<&- 2>&-" } do
    sh(("%s out%d %s; diff -r open out%d"):format(run, i, closing, i), folder)
  end
  t.refused("run s.csv >&-", folder, "cannot write to standard output")
  t.equal(t.shell(run .. "none <&- >&- 2>&-", folder).status, 1)
  sh("test ! -e none || diff -r open none", folder)
  t.refused("run - <&-", folder, "cannot read the file")
end)

t.test("a read-only folder, output or subfolder is refused before the work, and stays as it was", function()
  for change, cause in pairs {
    ["-R a-w out"] = "it is read-only",
    ["a-w out"] = "it is read-only",
    ["a-w out/manifest.json"] = "manifest.json is read-only",
    ["a-w out/B/report.html"] = "B/report.html is read-only",
    ["a-w out/B"] = "B is read-only",
  } do
    local folder = after_a_run()
    sh("chmod " .. change, folder)
    local before = snapshot(folder)
    t.lacks(t.refused("run new.csv --adjust says.lua --out out", folder, 'cannot write "out": ' .. cause).err, "at work")
    t.refused("run new.csv --country A --out out", folder, cause)
    t.refused("run ../new.csv --out .", folder .. "/out", cause)
    t.equal(snapshot(folder), before)
    sh("refcarbon verify out; chmod -R u+w out", folder)
  end
end)

t.test("import and init refuse a read-only folder, and a run refuses a read-only file that no run wrote", function()
  local folder = after_a_run()
  sh("mkdir locked mine; echo mine > mine/report.html; chmod a-w locked mine/report.html", folder)
  local before = snapshot(folder)
  t.refused("import new.csv --out locked", folder, "it is read-only")
  t.refused("init locked", folder, "it is read-only")
  t.refused("run new.csv --country A --out mine", folder, "report.html is read-only")
  t.equal(snapshot(folder), before)
end)

t.test("the user's other read-only files and subfolders stay, and leave nothing behind", function()
  local folder = after_a_run()
  local command = "refcarbon "
  sh("mkdir out/sent; echo a > out/sent/a; echo b > out/b; chmod -R a-w out/sent out/b", folder)
  if is_root then
    command = as_user(folder)
    sh("chown -R 4001:4001 out", folder)
  end
  local rights = "stat -c '%n %a %u' out/sent out/sent/a out/b; cat out/sent/a out/b; ls -A"
  local before = sh(rights, folder)
  sh(command .. "run new.csv --out out; refcarbon verify out", folder)
  t.equal(sh(rights, folder), before)
  sh("chmod -R u+w out", folder)
end)

t.test("folders and replaced files keep their mode, ACLs and attributes", function()
  for _, run in ipairs { "refcarbon run new.csv --out out", "cd out; refcarbon run ../new.csv --out ." } do
    local folder = after_a_run()
    need_attributes(folder)
    sh(
      [[mkdir out/notes; chmod 700 out out/A; chmod 600 out/ledger.csv out/A/report.html; chmod 640 out/results.json
      setfacl -m u:4001:rwx,d:u:4002:r,d:o::- out; setfacl -m d:u:4003:r out/A; setfacl -m u:4004:- out/results.csv
      setfattr -n user.label -v secret out out/A out/notes out/ledger.csv; setfacl -m d:u:4005:rwx .]],
      folder
    )
    local names = "out out/A out/B out/notes out/ledger.csv out/results.* out/A/report.html"
    local rights = ("getfacl -n %s; getfattr -d %s"):format(names, names)
    local before = sh(rights, folder)
    sh("umask 022; " .. run, folder)
    t.equal(sh(rights, folder), before)
    t.contains(t.read(folder .. "/out/results.csv"), "C,2021")
    t.contains(sh("getfacl -n out/C/report.html", folder), "user:4002:r--", "other::---")
    t.contains(sh("getfacl -n out/manifest.json", folder), "user:4002:r--", "other::---")
    t.contains(sh("getfacl -n out/A/tables.xlsx", folder), "user:4003:r--")
    t.lacks(sh("getfacl -Rn out", folder), "4005")
    sh("refcarbon run new.csv --out fresh", folder)
    t.contains(sh("getfacl -n fresh", folder), "\nuser:4005:rwx\n", "default:user:4005:rwx")
  end
end)

t.test("files get a setgid folder's group, unless the user restricted them to another", function()
  need_root()
  local folder = after_a_run()
  sh("chgrp 4100 out; chgrp 4200 out/A; chmod g+s out out/A; chown 4001:4300 out/ledger.csv; chmod 640 out/ledger.csv", folder)
  sh("umask 022; refcarbon run new.csv --out out", folder)
  t.equal(
    sh("stat -c '%n %u:%g %a' . results.csv ledger.csv A A/report.html C C/report.html", folder .. "/out"),
    ". 0:4100 2755\nresults.csv 0:4100 644\nledger.csv 4001:4300 640\nA 0:4200 2755\nA/report.html 0:4200 644\nC 0:4100 2755\nC/report.html 0:4100 644\n"
  )
end)

t.test("in a colleague's folder or subfolder the files are replaced in place, and no group gains a right", function()
  for _, owner in ipairs { 4002, 4001 } do
    local folder = after_a_run()
    local command = as_user(folder)
    sh(
      ([[chown -R 4002:4100 out; chown %d out; chmod 2770 out; chgrp 4200 out/A; chmod 2777 out/A
      chmod 660 out/ledger.csv; chmod 600 out/B/report.html; chmod 775 out/B]]):format(owner),
      folder
    )
    local folders = "stat -c '%n %i %u:%g %a' out out/A out/B; ls -A . out/A"
    local before = sh(folders, folder)
    sh("umask 022; " .. command .. "run new.csv --out out; refcarbon verify out", folder)
    t.equal(sh(folders, folder), before)
    t.equal(
      sh("stat -c '%n %u:%g %a' ledger.csv A/report.html C/report.html B/report.html.kept", folder .. "/out"),
      "ledger.csv 4001:4100 660\nA/report.html 4001:4200 644\nC/report.html 4001:4100 644\nB/report.html.kept 4002:4100 600\n"
    )
    sh("chown 4002:4200 out/ledger.csv; chmod 640 out/ledger.csv; " .. command .. "run new.csv --out out", folder)
    t.equal(sh("stat -c '%g %a' out/ledger.csv", folder), "4100 600\n")
  end
end)

t.test("nobody else can enter the hidden folder while it is filled", function()
  local folder = after_a_run()
  t.write(folder .. "/slow.lua", 'return function() print "here" while true do end end')
  local line = [[umask 0; mkfifo said; refcarbon run new.csv --adjust slow.lua --out out 2> said &
    read x < said; stat -c %a .out.refcarbon-*; kill -9 $!; wait]]
  t.equal(t.shell(line, folder).out, "700\n")
end)

t.test("names that are not UTF-8 go through the manifest unharmed", function()
  local folder = t.folder()
  local root = folder .. "/r\xE9"
  if t.shell("mkdir " .. t.quote(root)).status ~= 0 then
    t.skip("the file system takes UTF-8 names only")
  end
  t.write(root .. "/inventory.lua", 'return require("refcarbon").inventory { data = { "data" }, reports = { "report.lua" } }')
  t.write(root .. "/report.lua", 'return function() return { ["n\\xE9%41.txt"] = "text" } end')
  t.write(root .. "/data/é\xE9.csv", header .. "X,2020,crude,imports,1,TJ\n")
  t.write(root .. "/data/é\xE8.csv", header .. "X,2020,lignite,imports,1,TJ\n")
  t.write(root .. "/data/é%E9.csv", header .. "X,2020,lpg,imports,1,TJ\n")
  t.write(root .. "/a\xFF.lua", "return function() end")
  for _ = 1, 2 do
    t.lacks(t.ok("run r\xE9 --adjust r\xE9/a\xFF.lua --out o\xE9", folder).err, "kept")
    t.contains(t.ok("verify o\xE9", folder).out, "Verified")
  end
  t.ok("diff o\xE9 r\xE9", folder)
  local manifest = t.read(folder .. "/o\xE9/manifest.json")
  assert(utf8.len(manifest))
  t.contains(manifest, '"format_version": 1', '"percent_encoded": true', '"../r%E9"', '"./a%FF.lua"', '"n%E9%2541.txt"')
  t.contains(manifest, '"data/é%E9.csv"', '"data/é%E8.csv"', '"data/é%25E9.csv"')
  t.write(root .. "/data/é\xE8.csv", header .. "X,2020,lignite,imports,2,TJ\n")
  t.contains(t.run("verify o\xE9", folder).out, "input data/é\xE8.csv has changed")
end)

t.test("a manifest whose names are all UTF-8 has them as they are", function()
  local folder = t.folder { ["é%E9.csv"] = header .. "X,2020,crude,imports,1,TJ\n" }
  sh("refcarbon run é%E9.csv --out out; refcarbon verify out", folder)
  t.contains(t.read(folder .. "/out/manifest.json"), '"name": "é%E9.csv"')
  t.lacks(t.read(folder .. "/out/manifest.json"), "percent_encoded")
end)

local function non_blocking(stream)
  return ("perl -MFcntl -e 'fcntl(%s, F_SETFL, O_NONBLOCK) or die; exec @ARGV' refcarbon "):format(stream)
end

t.test("non-blocking standard input is waited for", function()
  local folder = t.folder { ["s.csv"] = header .. "X,2020,crude,imports,1,TJ\n" }
  local slowly = "{ head -c 20 s.csv; sleep 0.3; tail -c +21 s.csv; } | "
  t.equal(sh(slowly .. non_blocking "STDIN" .. "run - --format csv", folder), t.ok("run s.csv --format csv", folder).out)
  slowly = "{ printf '1 +'; sleep 0.3; printf ' 2\\n\\n3 + 4'; } | "
  t.equal(sh(slowly .. non_blocking "STDIN" .. "repl s.csv", folder), "3\n7\n")
  t.write(folder .. "/repl.sh", non_blocking "STDIN" .. "repl s.csv")
  local typist = "{ for _ in $(seq 400); do grep -qs '^> ' screen && break; sleep 0.05; done; echo '1234 + 1'; echo exit; } | "
  t.contains(sh(typist .. "timeout 30 script -qfec 'sh repl.sh' screen", folder), "1235")
end)

t.test("non-blocking standard output and error wait for a slow reader, and lose nothing", function()
  local folder = t.folder {
    ["s.csv"] = header .. "X,2020,crude,imports,1,TJ\n",
    ["out.lua"] = 'for i = 1, 30000 do io.write(i, " ") print "line" end io.write(("x"):rep(200000))',
    ["err.lua"] = 'return function() for i = 1, 30000 do print(i .. " line") end end',
  }
  local lines = sh("seq -f '%.0f line' 30000")
  assert(sh(non_blocking "STDOUT" .. "script out.lua | { sleep 0.3; cat; }", folder) == lines .. ("x"):rep(200000))
  assert(sh(non_blocking "STDERR" .. "run s.csv --adjust err.lua 2>&1 >/dev/null | { sleep 0.3; grep 'line$'; }", folder) == lines)
end)

t.test("a script's io.write gives numbers as Lua's does", function()
  local folder = t.folder { ["a.lua"] = 'io.write(1, " ", 2.0, " ", 1 / 3, " ", 2 ^ 70, " ", math.mininteger)' }
  t.equal(t.ok("script a.lua", folder).out, sh("lua5.4 a.lua", folder))
end)

t.test("a closed pipe ends the run quietly", function()
  local folder = t.folder { ["a.lua"] = 'while true do print "line" end' }
  local ran = t.shell("{ refcarbon script a.lua; echo $? > status; } | head -1", folder)
  t.equal(ran.out .. ran.err .. t.read(folder .. "/status"), "line\n141\n")
end)
