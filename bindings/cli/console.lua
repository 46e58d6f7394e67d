-- Standard output for results; standard error for notices, errors and progress.
local core = require "core"
local messages = require "lua.sandbox.messages"

local console = {
  notices = 0,
  verbose = false,
  ---What writes the messages for a program, under --messages json.
  ---@type table?
  records = nil,
  ---Whether the command has more to do than to print, and so goes on when its reader has gone.
  outlasts_reader = false,
}

local most_of_a_kind = 10
---One setting answers all the notices of these kinds, so they must not bury the others.
local fewer = { range_midpoint = 1 }
local counts, kinds, errors, told, asked = {}, {}, {}, {}, {}
local error_count, started, shown_at = 0, core.seconds(), nil
local reported_at = started
local is_terminal = core.is_terminal(2)

local function clear_progress()
  if shown_at then
    core.write(2, "\r\27[K")
    shown_at = nil
  end
end

---@param written any
---@param reason? string
---@param is_closed? boolean
local function check(written, reason, is_closed)
  if is_closed and not console.outlasts_reader then
    error(core.failure("closed", "standard output is closed"), 0)
  elseif not (written or is_closed) then
    error(("cannot write to standard output: %s; make room, or send it elsewhere"):format(reason), 0)
  end
end

---@param ... string
function console.write(...)
  if shown_at and core.is_terminal(1) then
    clear_progress()
  end
  check(core.write(1, ...))
end

---@param status integer
---@return integer status
function console.flush(status)
  check(core.flush())
  return status
end

---A line for standard error. A cell's control characters do not reach the terminal.
---@param text string
function console.tell(text)
  clear_progress()
  core.flush()
  if console.records then
    console.records.write("remark", { text = text })
  else
    core.write(2, text:gsub("[\0-\8\11-\31\127]", "?"), "\n")
  end
end

---An error, or several on lines of their own.
---@param text string
function console.fail(text)
  (console.records and console.records.errors or console.tell)(text)
end

---What a script prints.
---@param text string
function console.print(text)
  if console.records then
    console.records.write("print", { text = text })
  else
    core.write(2, text)
  end
end

---Says what would settle an error. A person reads that in the error itself.
---@param context private.Context
---@param question private.Question
function console.ask(context, question)
  local key = ("%q %q %q"):format(question.asks, question.file, question.label)
  if console.records and not asked[key] then
    asked[key], question.choices = true, require("cli.choices")(context, question)
    question.sheets, question.may_skip = nil, nil
    console.records.write("question", question)
  end
end

---Its id is what `accept` takes. A line that a program may read stays without it, unless the notice recurs.
---@param notice private.Message
---@return string
local function line_of(notice)
  local text = messages.format(notice)
  if not notice.years and (is_terminal or console.verbose) then
    text = ("%s%s[%s]"):format(text, text:find("\n") and "\n    " or " ", notice.kind)
  end
  return notice.accepted and ("%s\n    accepted: %s"):format(text, notice.accepted) or text
end

---@param notice private.Message
local function show_notice(notice)
  local text, kind = line_of(notice), notice.kind or ""
  if told[text] or (notice.accepted and not (console.verbose or console.records)) then
    return
  end
  told[text] = true
  if not notice.accepted then
    console.notices = console.notices + 1
  end
  if console.records then
    console.records.notice(notice)
    return
  elseif not counts[kind] then
    kinds[#kinds + 1] = kind
  end
  counts[kind] = (counts[kind] or 0) + 1
  if counts[kind] <= (fewer[kind] or most_of_a_kind) or console.verbose then
    console.tell(text)
  end
end

---@param notice private.Message
function console.notice(notice)
  for _, each in ipairs(console.verbose and notice.all or { notice }) do
    show_notice(each)
  end
end

---An error that does not end the run.
---@param text string
function console.error(text)
  if not errors[text] then
    errors[text], error_count = true, error_count + 1
    if error_count <= messages.most_errors or console.verbose then
      console.fail(text)
    end
  end
end

---Shows on a terminal how far work has come, once it has lasted a second.
---@param task string
---@param done number a share up to 1, or a count of rows
function console.progress(task, done)
  local now = (is_terminal or console.records) and core.seconds()
  if console.records then
    if now - reported_at > 0.1 then
      reported_at = now
      console.records.write("progress", { task = task, done = done })
    end
  elseif now and now - started > 1 and now - (shown_at or 0) > 0.1 then
    core.write(
      2,
      ("\r\27[K%s: %s"):format(task, done <= 1 and ("%.0f%%"):format(100 * done) or ("row %.0f"):format(done))
    )
    shown_at = now
  end
end

---Tells how many messages were held back.
function console.finish()
  clear_progress()
  for _, kind in ipairs(console.verbose and {} or kinds) do
    local held_back = counts[kind] - (fewer[kind] or most_of_a_kind)
    if held_back > 0 then
      console.tell(("notice: %d more of the kind %s; --verbose lists them"):format(held_back, kind))
    end
  end
  if error_count > messages.most_errors and not console.verbose then
    console.tell(("and %d more errors"):format(error_count - messages.most_errors))
  end
  counts, kinds, errors, error_count = {}, {}, {}, 0
end

return console
