const forbid = (name, from, to) => ({ name, severity: 'error', from: { path: from }, to });

module.exports = {
  forbidden: [
    forbid('logs-is-the-lowest-layer', '^logs/', { path: '^(offline|online|agent)/' }),
    forbid('offline-imports-only-logs', '^offline/', { path: '^(online|agent)/' }),
    forbid('online-does-not-import-agent', '^online/', { path: '^agent/' }),
    forbid('mathematics-does-no-io', '^(online|offline/(cluster|load|route|surface))/', { dependencyTypes: ['core'] }),
    forbid('product-does-not-import-its-checks', '^(logs|offline|online|agent)/', { path: '^(test|bench)/' }),
    forbid('only-the-bundle-holds-browser-code', '^agent/(?!report/browser/)', { path: '^agent/report/browser/' }),
    forbid('no-cycles', '', { circular: true }),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
