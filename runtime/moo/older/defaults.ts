/** What a task gets where `$server_options` does not say. Stunt's are ToastStunt's. */
export const LAMBDAMOO_TICKS = { foreground: 30000, background: 15000 } as const;
