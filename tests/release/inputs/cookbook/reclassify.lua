return function(balance)
  balance:move {
    from = "lignite",
    to = "sub_bituminous_coal",
    amount = 0.1 * balance:amount("lignite", "production"),
    reason = "the northern mine's coal is of higher rank",
  }
end
