import rulewright from "rulewright/vite";
import { defineConfig } from "vite";

export default defineConfig({ base: "./", plugins: [rulewright()] });
