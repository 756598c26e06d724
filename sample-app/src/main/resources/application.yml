server:
  # The shop lets anyone fill its heap, so it listens on loopback only.
  address: 127.0.0.1

management:
  endpoints:
    web:
      exposure:
        include: health, memory, prometheus
  endpoint:
    health:
      show-details: always

# None of this is needed to be guarded. docs/settings.md lists every key.
headroom:
  # enforce refuses, observe only counts, and drill refuses everything.
  mode: enforce
  heap:
    # A share or a size, such as 32MB.
    min-free: 15%
  # The home page, and the button that releases memory, must work while the shop is full.
  exclude-paths: /, /admin/**
  routes:
    # Reports give way before shoppers do.
    - path: /report
      priority: low
