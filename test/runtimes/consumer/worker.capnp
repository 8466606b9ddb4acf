using Workerd = import "/workerd/workerd.capnp";

# The earliest date that works: p-throttle needs FinalizationRegistry. Only Web APIs are on, and none of Node's.
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker", esModule = embed "worker.bundle.js")],
      compatibilityDate = "2025-05-05",
      bindings = [(name = "INPUT", fromEnvironment = "INPUT")],
      globalOutbound = "loopback",
    )),
    (name = "loopback", network = (allow = ["127.0.0.1/32"])),
  ],
);
