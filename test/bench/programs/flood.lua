-- For wrk: text writes, `depth` at a time on each connection. The requests are made beforehand, so that the
-- client stays cheap.
local batches, turn = {}, 0

function init(args)
  local depth = tonumber(args[1])
  for batch = 1, math.ceil(4096 / depth) do
    local requests = {}
    for n = 1, depth do
      -- Four rows alike, so that almost every cell differs between any two writes.
      local row = string.rep(string.format("%05x", math.random(0, 0xfffff)), 4)
      local body = string.format('{"lines":["%s","%s","%s","%s"]}', row, row, row, row)
      requests[n] = wrk.format("PUT", nil, { ["Content-Type"] = "application/json" }, body)
    end
    batches[batch] = table.concat(requests)
  end
end

function request()
  turn = turn % #batches + 1
  return batches[turn]
end

function done(summary)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status
  print(string.format("answers %d failed %d microseconds %d.", summary.requests, failed, summary.duration))
end
