import "../styles/photos.css";

export { AddPhoto } from "./AddPhoto";
export { Photos } from "./Photos";
