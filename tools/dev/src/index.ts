export { foldersWith, repositoryRoot } from "./workspace";
