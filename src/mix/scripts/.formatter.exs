[inputs: ["**/*.exs"]]
